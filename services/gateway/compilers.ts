// Fastify's own compilers, run when a route first needs them. At the start they would take a third
// of its time, for routes that most monitors are never asked.
import { AjvCompiler, type BuildCompilerFromPool } from '@fastify/ajv-compiler';
import { SerializerSelector, type SerializerFactory } from '@fastify/fast-json-stringify-compiler';

function onDemand<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

export function compilersOnDemand(): {
  buildValidator: BuildCompilerFromPool;
  buildSerializer: SerializerFactory;
} {
  const [validators, serializers] = [AjvCompiler(), SerializerSelector()];
  return {
    buildValidator: (schemas, options) => (route) => {
      const compiled = onDemand(() => validators(schemas, options)(route));
      const validate = (data: unknown) => compiled()(data);
      const errors = { get: () => compiled().errors };
      return Object.defineProperty(validate, 'errors', errors) as ReturnType<typeof compiled>;
    },
    buildSerializer: (schemas, options) => (route) => {
      const compiled = onDemand(() => serializers(schemas, options)(route));
      return (body) => compiled()(body);
    },
  };
}
