// The library's exports, as the compiler sees them in the declarations that are shipped.
import ts from 'typescript';
import { below, entry, variantPaths } from './entries.js';

const { ModifierFlags, SymbolFlags, TypeFlags } = ts;
const OPPOSITE = { takes: 'gives', gives: 'takes' };

const isOptional = (symbol) => Boolean(symbol.flags & SymbolFlags.Optional);
const fileOf = ({ declarations }) => declarations?.[0]?.getSourceFile().fileName ?? '';

/** What a class inherits from `Error` is the platform's, and changes with it. */
function isPublic(field) {
  const flags = field.valueDeclaration ? ts.getCombinedModifierFlags(field.valueDeclaration) : 0;
  return (
    !(flags & ModifierFlags.NonPublicAccessibilityModifier) &&
    !/^(#|__[@#]|prototype$)/.test(field.name) &&
    !/node_modules\/(typescript|@types\/node)\//.test(fileOf(field))
  );
}

/** Another package's type is known by its name. TypeBox and `Omit` only spell out our own. */
function foreignName({ aliasSymbol, symbol }) {
  if (aliasSymbol && /node_modules\/(?!typescript|@sinclair)/.test(fileOf(aliasSymbol)))
    return aliasSymbol.name;
  const isNominal = symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface);
  return isNominal && fileOf(symbol).includes('node_modules/') ? symbol.name : undefined;
}

export function librarySurface(declarationFile) {
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
  };
  const program = ts.createProgram([declarationFile], options);
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(declarationFile)))
    .map((symbol) => [
      symbol.name,
      symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    ])
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const types = exported
    .filter(([, symbol]) => symbol.flags & SymbolFlags.Type)
    .map(([name, symbol]) => [name, checker.getDeclaredTypeOfSymbol(symbol)]);
  const names = new Map(types.map(([name, type]) => [type, name]));
  const surface = {};
  const described = new Set();
  const open = [];

  /** An exported type is described once for each way that it goes. */
  function refer(type, way, name = names.get(type)) {
    const path = `type ${name} (${way === 'takes' ? 'in' : 'out'})`;
    if (described.size < described.add(path).size) {
      const outer = open.splice(0);
      describe(path, type, way, {}, true);
      open.push(...outer);
    }
    return name;
  }

  function describe(path, type, way, rest = {}, isDefinition = false) {
    const kinds = [];
    const objects = [];
    const present = checker.getNonNullableType(type);
    const isWhole = (part) => (!isDefinition && names.has(part)) || foreignName(part);
    let members = type.isUnion() ? type.types : [type];
    if (isWhole(present))
      members = [present, ...members.filter(({ flags }) => flags & TypeFlags.Null)];
    if (isWhole(type)) members = [type];
    for (const member of members) {
      if (member.flags & TypeFlags.Undefined && rest.optional) continue;
      if (names.has(member) && !(isDefinition && member === type)) kinds.push(refer(member, way));
      else if (foreignName(member)) kinds.push(describeForeign(path, member, way));
      else if (!(member.flags & (TypeFlags.Object | TypeFlags.Intersection)))
        // A lone number is the value of a constant, such as a limit, which may be tuned.
        kinds.push(type.isNumberLiteral() ? 'number' : checker.typeToString(member));
      else if (open.includes(member)) kinds.push('itself');
      else objects.push(member);
    }
    if (objects.length > 0) kinds.push('object');
    surface[path] = entry(way, kinds, rest);
    variantPaths(path, objects.map(signs)).forEach((variant, index) => {
      surface[variant] ??= entry(way, ['object'], { optional: true });
      open.push(objects[index]);
      describeObject(variant, objects[index], way);
      open.pop();
    });
  }

  function signs(object) {
    const tag = object.getProperty('type');
    const required = object.getProperties().filter((field) => !isOptional(field));
    return {
      type: tag && checker.getTypeOfSymbol(tag).value,
      required: required.map(({ name }) => name),
    };
  }

  function describeForeign(path, type, way) {
    const name = foreignName(type);
    const count = type.target?.typeParameters?.length ?? 0;
    for (const [index, item] of count
      ? checker.getTypeArguments(type).slice(0, count).entries()
      : [])
      describe(below(path, `${name}<${index + 1}>`), item, way);
    return name;
  }

  function describeObject(path, object, way) {
    if (checker.isTupleType(object)) {
      const items = checker.getTypeArguments(object);
      return items.forEach((item, index) => describe(below(path, index), item, way));
    }
    for (const field of object.getProperties().filter(isPublic)) {
      const optional = isOptional(field) || undefined;
      describe(below(path, field.name), checker.getTypeOfSymbol(field), way, { optional });
    }
    for (const { type } of checker.getIndexInfosOfType(object))
      describe(below(path, '*'), type, way, { optional: true });
    for (const [index, signature] of [
      ...object.getCallSignatures(),
      ...object.getConstructSignatures(),
    ].entries()) {
      const overload = index > 0 ? ` of overload ${index + 1}` : '';
      signature.parameters.forEach((parameter, place) => {
        const optional = checker.isOptionalParameter(parameter.valueDeclaration) || undefined;
        const step = `argument ${place + 1}${overload}`;
        describe(below(path, step), checker.getTypeOfSymbol(parameter), OPPOSITE[way], {
          optional,
        });
      });
      describe(below(path, `result${overload}`), signature.getReturnType(), way);
    }
  }

  for (const [name, symbol] of exported) {
    if (symbol.flags & SymbolFlags.Value)
      describe(`export ${name}`, checker.getTypeOfSymbol(symbol), 'gives');
  }
  // A type that no signature names could go either way.
  const unused = types.filter(
    ([name]) => ![...described].some((path) => path.includes(` ${name} `)),
  );
  for (const [name, type] of unused) for (const way in OPPOSITE) refer(type, way, name);
  return surface;
}
