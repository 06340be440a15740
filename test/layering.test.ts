import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

it.each([
  ['libs/topology/x.ts', "import '../../services/router/router.js';", true],
  ['libs/topology/x.ts', "export * from '../../index.js';", true],
  ['services/gateway/x.ts', "await import('../router/router.js');", true],
  ['services/gateway/routes/x.ts', "import '../../cli/pipeline.js';", true],
  ['services/gateway/routes/x.ts', "import '../gateway.js';", false],
  ['libs/topology/x.ts', "import '../studies/centrality/study.js';", true],
  ['libs/studies/security/x.ts', "import '../../../libs/log/ports.js';", true],
  ['libs/studies/security/x.ts', "import '../../topology/engine.js';", false],
  ['services/monitor/x.ts', "import '../router/service.js';", false],
  ['services/monitor/x.ts', "import '../cli/terminal.js';", true],
  ['index.ts', "import './services/cli/terminal.js';", true],
  ['scripts/bench/x.ts', "import '../../services/cli/terminal.js';", true],
  ['services/cli/x.ts', "import '../router/router.js';", false],
])('the linter judges, in %s, %s', async (filePath, code, refused) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map((message) => message.ruleId)).toEqual(
    refused ? ['no-restricted-syntax'] : [],
  );
});
