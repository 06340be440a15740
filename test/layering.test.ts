import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

it.each([
  ['libs/engine/x.ts', "import '../../services/router/router.js';", true],
  ['libs/engine/x.ts', "export * from '../../index.js';", true],
  ['services/gateway/x.ts', "await import('../router/router.js');", true],
  ['services/gateway/routes/x.ts', "import '../../cli/pipeline.js';", true],
  ['services/gateway/routes/x.ts', "import '../gateway.js';", false],
  ['services/cli/x.ts', "import '../router/router.js';", false],
])('the linter judges, in %s, %s', async (filePath, code, refused) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map((message) => message.ruleId)).toEqual(
    refused ? ['no-restricted-syntax'] : [],
  );
});
