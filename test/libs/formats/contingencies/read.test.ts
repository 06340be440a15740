import { expect, it } from 'vitest';
import { readContingencyList } from '../../../../libs/formats/contingencies/read.js';
import { parseMatpower } from '../../../../libs/formats/matpower/read.js';
import { parseRaw } from '../../../../libs/formats/psse/raw.js';
import { parsed, scratchFiles, smallCase } from '../fixtures.js';
import { rawCase, sheetData, workbook } from '../samples.js';

const write = scratchFiles();
const threeWindings = "1,2,3,'W',1,1,1,0,0,2,'',1\n0,0.1,100,0,0.1,100,0,0.1,100\n1\n1\n1\n";
const raw = parsed(parseRaw, rawCase().replace("2,3,0,'T'", `${threeWindings}2,3,0,'T'`)).grid;

async function read(name, content, grid = raw) {
  const warnings = [];
  const list = await readContingencyList(
    write(name, content),
    { warn: (text) => warnings.push(text) },
    grid,
  );
  return { list, warnings: warnings.join('\n') };
}

it.each([
  ['a row for each line', 'Our list\n\nContingency;Line\nA;1\nB;6\nA;1-2-C\n'],
  ['a name only on the first row', 'Name,Branch ID\nA,1\n,2\nB,T1\n'],
  ['a column for each line', 'Case,Line 1,Line 2\nA,1,2\nB,6,-\n'],
  ['lists in a cell', 'Contingency,Lines\nA,"1, 2"\nB,6\n'],
  ['the buses of each line', 'Label,From Bus,To Bus,Ckt\nA,2,1,B\nA,1,2,C\nB,3,2,\n'],
  ['elements and their types', 'Name,Type,Element\nA,Line,1 2\nB,Transformer,6\n'],
])('reads a table with %s', async (_, text) => {
  expect((await read('a.csv', text)).list).toEqual([
    { name: 'A', lines: ['1', '2'] },
    { name: 'B', lines: ['6'] },
  ]);
});

it('reads a workbook, and keeps other columns as remarks', async () => {
  const rows = [
    ['Contingency', 'Bus', 'Unit', 'Owner'],
    ['A', 1, 'G1', 'North'],
    ['A', 3, '-', 'South'],
  ];
  const sheets = { Notes: sheetData(['x']), Contingencies: sheetData(...rows) };
  const { list, warnings } = await read('a.xlsx', workbook(sheets));
  expect(list).toEqual([
    { name: 'A', generators: ['1'], buses: ['3'], remarks: { Owner: 'North; South' } },
  ]);
  expect(warnings).toContain('kept as remarks: Owner');
});

it('keeps other keys of JSON as remarks', async () => {
  const { list } = await read('a.json', '[{"name": "A", "lines": [1], "class": "P1"}]');
  expect(list).toEqual([{ name: 'A', lines: [1], remarks: { class: 'P1' } }]);
});

it('reads a .con file', async () => {
  const { list, warnings } = await read(
    'a.con',
    `/PSS(R)E 33
COM a comment
SINGLE BRANCH IN SUBSYSTEM 'ALL'
SKIP
 1 TO 2
END
Contingency 'O'Hare 1' / both circuits
 Trip line from bus 2 to bus 1 circuit 'B '
 OPEN BRANCH FROM BUS 'A, B/C 230.00' TO BUS 2 CKT C
END
CONTINGENCY X
 DISCONNECT BRANCH FROM BUS 3 TO BUS 1 TO BUS 2 CKT W
 REMOVE MACHINE G1 FROM BUS 1
 REMOVE LOAD FROM BUS 2
END
CONTINGENCY X
 OPEN THREEWINDING AT BUS 2 TO BUS 1 TO BUS 3 CKT W
 DISCONNECT BUS 3
END
CONTINGENCY SHED
 OPEN BRANCH FROM BUS 1 TO BUS 2 CKT B
 SET BUS 2 LOAD TO 0 MW DISPATCH
  BUS 1 100
 END
END
END`,
  );
  expect(list).toEqual([
    { name: "O'Hare 1", lines: ['1', '2'] },
    { name: 'X', lines: ['3', '4', '5'], generators: ['1'], loads: ['2-1', '2-2'] },
    { name: 'X (2)', lines: ['4'], buses: ['3'] },
  ]);
  expect(warnings).toMatch(/a.con:3: "SINGLE BRANCH.* is not used/);
  expect(warnings).toMatch(/1 of 4 contingencies are not studied.*"SHED" \("SET BUS 2/);
});

it('reads a change table, whose buses go by their rows', async () => {
  const text = `function chgtab = list\ndefine_constants;\nchgtab = [
    1 0.01 CT_TBRCH 2 BR_STATUS CT_REP 0
    2 0 CT_TBUS 3 BUS_TYPE CT_REP NONE
    1 0.01 CT_TGEN 1 GEN_STATUS CT_REP 0
    3 0 CT_TBRCH 1 BR_STATUS CT_REP 1];`;
  const { list, warnings } = await read('a.m', text, parsed(parseMatpower, smallCase).grid);
  expect(list).toEqual([
    { name: '1', lines: ['2'], generators: ['1'], remarks: { probability: 0.01 } },
    { name: '2', buses: ['35'] },
  ]);
  expect(warnings).toContain('"3" (row 4 changes column 11 of table 3)');
});

it.each([
  ['a.csv', 'Name,Line\nA,1\nB,99\n', 'a.csv:3: unknown line "99"'],
  ['a.csv', 'Name,Line\nA,1,2\n', 'a.csv:2: this row is longer than the header'],
  ['a.csv', 'Name,From,To\nA,1,2\n', 'a.csv:2: several lines run'],
  ['a.csv', 'Name,Element\nA,1\n', 'add a column "Type"'],
  ['a.csv', 'Name,Line,Action\nA,1,close\n', '1 of 1 contingencies are not studied'],
  ['a.csv', 'Name,What\nA,1\n', 'no header names what goes out'],
  ['a.con', 'CONTINGENCY A\nOPEN LINE FROM BUS 1 TO BUS 2\nEND\n', 'a.con:2: no circuit "1" runs'],
  ['a.con', 'CONTINGENCY A\nREMOVE UNIT 9 FROM BUS 1\nEND\n', 'a.con:2: bus "1" has no unit "9"'],
  ['a.con', 'CONTINGENCY A\nDISCONNECT BUS 1\n', 'is the file cut short?'],
  ['a.m', 'chgtab = [1 0 3 99 11 1 0];', 'a.m:1: the grid has no row 99 of lines'],
  ['a.m', smallCase, 'not a change table'],
  ['a.json', '[{"lines": ["1"], "generator": "1"}]', 'write "generator" as "generators"'],
])('refuses %s with %j', async (name, text, message) => {
  await expect(read(name, text)).rejects.toThrow(message);
});

it('joins rows whose names differ only invisibly', async () => {
  const { list } = await read('a.csv', 'Name,Line\nTower Süd,1\nTower\u00a0Su\u0308d,2\n');
  expect(list).toEqual([{ name: 'Tower Süd', lines: ['1', '2'] }]);
});

it('takes null in JSON for absent', async () => {
  const { list } = await read(
    'a.json',
    '[{"name":null,"lines":["1"],"buses":null,"remarks":null}]',
  );
  expect(list).toEqual([{ lines: ['1'] }]);
});
