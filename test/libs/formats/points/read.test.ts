import { expect, it } from 'vitest';
import { readPoints } from '../../../../libs/formats/points/read.js';
import { pointTable } from '../../../../libs/formats/points/write.js';
import { startingPoints } from '../../../../libs/generators/telemetry/points.js';
import { scratchFile } from '../../../support/processes.js';
import { smallGrid } from '../../../support/small-grid.js';

const read = (text) => readPoints(scratchFile('points.csv', text));

it('reads back the starting map', async () => {
  const points = startingPoints(smallGrid());
  expect(await read(pointTable(points))).toEqual(points);
});

it("reads a spreadsheet's spellings", async () => {
  expect(
    await read(
      'Tag;Kind;Element;Quantity;Scale;Open;Closed;Silence (min)\nP1;Breaker;7;Status;;FALSE;TRUE;\nP2;Bus;1;Load MW;0,001;;;2\n',
    ),
  ).toEqual([
    { point: 'P1', kind: 'switch', element: '7', quantity: 'status', open: '0', closed: '1' },
    {
      point: 'P2',
      kind: 'bus',
      element: '1',
      quantity: 'loadMw',
      scale: 0.001,
      silenceSeconds: 120,
    },
  ]);
});

it.each([
  ['P,line,7,status,,,', /:2: a status needs the values/],
  ['P,line,7,status,,1,1.0', /:2: open and closed are both/],
  ['P,bus,7,watts,,,', /:2: the quantity of a bus must be/],
  ['P,bus,7,loadMw,0,,', /:2: scale must not be 0/],
  ['P,bus,7,loadMw,,,\nP,bus,8,loadMw,,,', /:3: point "P" is listed twice/],
])('refuses %s', async (rows, fault) => {
  await expect(read(`point,kind,element,quantity,scale,open,closed\n${rows}\n`)).rejects.toThrow(
    fault,
  );
});

it.each(['scale', 'offset', 'deadband', 'silenceSeconds'])(
  'takes no word for a missing number as the default %s',
  async (field) => {
    for (const word of ['NaN', 'n/a', 'null', '-']) {
      await expect(
        read(`point,kind,element,quantity,${field}\nP,bus,1,loadMw,\nQ,bus,2,loadMw,${word}\n`),
      ).rejects.toThrow(`:3: ${field} must be a number or an empty cell, not "${word}"`);
    }
  },
);

it('reads a table that was copied from Markdown with its fence', async () => {
  const points = await read('```csv\npoint,kind,element,quantity\nP1,bus,1,loadMw\n```\n');
  expect(points).toEqual([{ point: 'P1', kind: 'bus', element: '1', quantity: 'loadMw' }]);
});

it('names only the column that is missing', async () => {
  await expect(read('point,element,quantity\nP1,1,loadMw\n')).rejects.toThrow(
    'no header names "kind" among',
  );
});
