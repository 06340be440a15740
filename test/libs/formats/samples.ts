import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { scratchFiles } from './fixtures.js';

/** Returns a function that saves a file, or an object of files as a folder, and reads it. */
export function gridReader() {
  const write = scratchFiles();
  const root = dirname(write('.keep', ''));
  let count = 0;
  return async (name, content, options = {}) => {
    const isFolder = typeof content === 'object' && !ArrayBuffer.isView(content);
    if (isFolder) {
      mkdirSync(join(root, (name += ++count)));
      for (const [file, text] of Object.entries(content)) write(join(name, file), text);
    } else write(name, content);
    const warnings = [];
    const warn = (message) => warnings.push(message.replaceAll(`${root}/`, ''));
    const grid = await readCompactGrid(join(root, name), { ...options, warn });
    return { grid, warnings: warnings.join('\n') };
  };
}

/** A workbook of the given `sheetData` by name. Style 1 is the format 000, and style 2 a date. */
export function workbook(sheets, strings = []) {
  const names = Object.keys(sheets);
  const each = (text) => names.map(text).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><sheets>${each((name, n) => `<sheet name="${name}" r:id="s${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, n) => `<Relationship Id="s${n}" Target="s${n}.xml"/>`)}
      <Relationship Id="a" Type="t/sharedStrings" Target="/xl/strings.xml"/>
      <Relationship Id="b" Type="t/styles" Target="styles.xml"/></Relationships>`,
    'xl/strings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
  };
  names.forEach(
    (name, n) =>
      (parts[`xl/s${n}.xml`] = `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`),
  );
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])),
  );
}

/** Text in angle brackets is a cell's own XML. */
export function sheetData(...rows) {
  const cell = (value) =>
    typeof value === 'number'
      ? `<c><v>${value}</v></c>`
      : value[0] === '<'
        ? value
        : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
}

/** One small case in the layout of each version. Tests name the line numbers of version 33. */
export function rawCase(
  version = 33,
  transformer = { codes: '1,1,1,0,0', z: '0.01,0.1,100', from: '1.05,0', to: '1,0' },
) {
  const from = (first, text, otherwise = '') => (version >= first ? text : otherwise);
  const bus = (head, shunt) =>
    version < 31 ? `${head},${shunt},2,3,1.01,-2,1` : `${head},2,3,1,1.01,-2`;
  const rates = `90,95,99${from(34, ',0,0,0,0,0,0,0,0,0')}`;
  const switched = `2,${from(35, "'1',")}1,${from(32, '0,1,')}1.1,0.9,0,${from(35, '0,')}100,'',7,1,7\n0\n`;
  return `${from(34, '@!IC,SBASE,REV\n')}0, 100.0${from(31, `, ${version}, 0, 0, 60`)} / PSS(tm)E-${version}
a title, with a ' quote

${from(34, 'GENERAL, THRSHZ=0.0001\nRATING, 1, "A", "B"\n0 / END OF SYSTEM-WIDE DATA\n')}${bus("1,'A, B/C',230,3", '0,0')}
${bus('2 "O\'Hare" 230 1', '1,5')}
${bus("3,'C',115,1", '0,0')}
0 / END OF BUS DATA
2,'1',1,,,40,15
2,'2',1,1,1,1.0D1,5
3,'1',0,1,1,99,9
0
${from(31, "2,'1',1,1,5\n0\n")}1,'G1',50,10,30,-30,1.02,0,${from(35, '0,')}120,0,1,0,0,1,1,100,80,5
0
1,-2,'B ',0.01,0.1,0.02,${from(34, "'tie',")}${rates},0,0,0,0,1
1,2,'C',0.01,0.1,0.02,${from(34, "'',")}${rates},0,0,0,0,0
0
${from(34, '0\n')}2,3,0,'T',${transformer.codes},2,'T1',1
${transformer.z}
${transformer.from},30,${rates}
${transformer.to}
0
0
'DC',1,5,100,500
1,2
3,2
0
0
${from(31, '', switched)}0\n0\n0\n1,'ZONE'\n0\n0\n0\n0\n${from(31, switched)}Q
`;
}

export const smallGml = `Creator "a program"
graph [ directed 1 # a comment
  edge [ source 007 target 7 weight 2.5 ]
  node [ id 007 label "Z&#252;rich &amp; Co" Latitude 47.4 value 1 ]
  node [ id 7 graphics [ x 3 y 4 ] ]
  edge [ source 007 target 7 inService 0 ]
]`;

export const smallGraphMl = `<?xml version="1.0"?>
<graphml><key id="a" for="node" attr.name="Latitude" attr.type="double"/>
<key id="v" for="node" attr.name="value" attr.type="int"><default>1</default></key>
<key id="l" for="node" attr.name="label"/><key id="w" for="edge" attr.name="weight" attr.type="double"/>
<key id="s" for="edge" attr.name="in_service" attr.type="boolean"/>
<graph edgedefault="directed">
<edge source="007" target="7"><data key="w">2.5</data></edge>
<node id="007"><data key="l">Zürich &amp; Co</data><data key="a"> 47.4 </data></node>
<node id="7"><port name="p"/></node>
<edge source="007" target="7"><data key="s">False</data></edge>
</graph></graphml>`;

export const smallGexf = `<gexf xmlns:viz="v"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="lat" type="float"/><attribute id="1" title="value" type="integer"/></attributes>
<attributes class="edge"><attribute id="0" title="inService" type="boolean"/></attributes>
<nodes><node id="007" label="Zürich &amp; Co"><attvalues><attvalue for="0" value="47.4"/><attvalue for="1" value="1"/></attvalues></node>
<node id="7"><viz:position x="3" y="4"/></node></nodes>
<edges><edge source="007" target="7" weight="2.5"/>
<edge source="007" target="7"><attvalues><attvalue for="0" value="false"/></attvalues></edge></edges>
</graph></gexf>`;

const frame = (columns, ...data) => ({
  _class: 'DataFrame',
  _object: JSON.stringify({
    columns: columns.split(' '),
    index: data.map((_, row) => 2 * row),
    data,
  }),
});

export const smallPandapower = JSON.stringify(
  {
    _class: 'pandapowerNet',
    _object: {
      sn_mva: 10,
      f_hz: 50,
      bus: frame('name vn_kv in_service', ['HV', 110, true], [null, 20, true], ['end', 20, true]),
      ext_grid: frame('bus vm_pu', [0, 1.02]),
      load: frame('bus p_mw q_mvar scaling in_service', [4, 8, 2, 0.5, true], [4, 1, 0, 1, false]),
      line: frame(
        'from_bus to_bus length_km r_ohm_per_km x_ohm_per_km c_nf_per_km max_i_ka',
        [2, 4, 4, 0.2, 0.4, 100, 0.5],
        [2, 4, 1, 1, 1, 0, 1],
      ),
      switch: frame('bus element et closed', [4, 2, 'l', false]),
      trafo: frame(
        'hv_bus lv_bus sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent shift_degree tap_side tap_neutral tap_pos tap_step_percent',
        [0, 2, 20, 110, 20, 5, 3, 150, 'hv', 0, -2, 1.5],
      ),
      svc: frame('bus', [4]),
    },
  },
  null,
  1,
);
