// No Docker engine is needed: the files are checked by the tools that would read them.
import { Client, demoGrid } from 'gridwarden';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { parse, stringify } from 'yaml';
import { freePort, launch } from '../../scripts/local/daemon.js';
import { buildProgram } from '../../services/cli/program.js';
import { describeUnless } from '../support/outside-programs.js';
import { listening, scratchFile, scratchFolder } from '../support/processes.js';
import { until } from './drill.js';

const read = (path) => readFileSync(path, 'utf8');
const lacks = (...tools) => tools.find((tool) => spawnSync(tool, ['--version']).status !== 0);

const panels = readdirSync('grafana/dashboards').flatMap(
  (file) => JSON.parse(read(`grafana/dashboards/${file}`)).panels,
);
const queries = panels.flatMap(({ targets }) =>
  targets.map(({ expr }) => expr.replaceAll('$__rate_interval', '1m')),
);

it('points every panel at the provisioned data source', () => {
  const [{ uid }] = parse(read('grafana/provisioning/datasources/prometheus.yml')).datasources;
  expect(new Set(panels.map((panel) => panel.datasource.uid))).toEqual(new Set([uid]));
});

it('ends the Dockerfile as a user other than root', () => {
  const image = read('Dockerfile')
    .split(/^FROM /m)
    .at(-1);
  expect(image.match(/^USER .*/gm)).toEqual(['USER node']);
});

describeUnless(lacks('docker-compose'), 'docker-compose.yml', () => {
  const env = { ...process.env, GRIDWARDEN_TOKENS: 'operator:unused' };
  let resolved;
  const services = () =>
    (resolved ??= parse(
      execFileSync('docker-compose', ['config'], { encoding: 'utf8', env }),
    ).services);

  it('is valid, checks the health of everything, and publishes on loopback only', () => {
    const all = services();
    expect(Object.keys(all).sort().join(' ')).toBe(
      'alerter gateway grafana kafka prometheus redis router shard study',
    );
    for (const { healthcheck, ports = [] } of Object.values(all)) {
      expect(healthcheck.test).toBeTruthy();
      for (const port of ports) expect(JSON.stringify(port)).toContain('127.0.0.1');
    }
    // Either would keep them from scaling.
    for (const { ports, container_name } of [all.shard, all.study])
      expect([ports, container_name]).toEqual([undefined, undefined]);
    const mounted = read('docker-compose.yml').match(/\.\/grafana\/[^:]+/g);
    expect(mounted.map(existsSync)).toEqual([true, true, true]);
  });

  it('starts each role with flags that `serve` takes, where Prometheus looks for it', () => {
    const all = services();
    const [{ names, port }] = parse(read('grafana/prometheus.yml')).scrape_configs[0]
      .dns_sd_configs;
    expect(names).toHaveLength(5);
    for (const role of names) {
      const [name, ...args] = [all[role].command].flat().join(' ').split(/\s+/);
      const command = buildProgram().commands.find((known) => known.name() === name);
      expect(command.parseOptions(args)).toEqual({ operands: [], unknown: [] });
      expect(command.opts()).toMatchObject({ role, port, host: '0.0.0.0' });
      expect(all.kafka.environment.KAFKA_ADVERTISED_LISTENERS).toContain(
        `//${command.opts().kafka}`,
      );
    }
  });
});

describeUnless(lacks('promtool', 'prometheus'), 'the Grafana dashboards', () => {
  it('pass promtool, with the configuration of Prometheus', () => {
    const rules = queries.map((expr, index) => ({ record: `panel_${index}`, expr }));
    const file = scratchFile('rules.yml', stringify({ groups: [{ name: 'panels', rules }] }));
    const promtool = (...args) =>
      execFileSync('promtool', ['check', ...args], { encoding: 'utf8' });
    expect(promtool('rules', file)).toContain(`SUCCESS: ${queries.length} rules found`);
    expect(promtool('config', 'grafana/prometheus.yml')).toContain('SUCCESS');
  });

  it('get a number for every query, from a Prometheus that scrapes a monitor', async () => {
    const gridFile = scratchFile('grid.json', JSON.stringify(demoGrid({ buses: 30 })));
    const map = scratchFile('points.csv', 'point,kind,element,quantity\nP1,bus,1,loadMw\n');
    const files = ['--grid', gridFile, '--points', map, '--data', scratchFolder()];
    const monitor = await listening('serve', ...files);
    const client = new Client(monitor.url);
    const values = [
      { point: 'P1', value: 3, quality: 'suspect' },
      { point: 'P2', value: 1 },
    ];
    await client.send({ type: 'telemetry', values });
    // Buses go out and come back in turn, which raises alerts and starts rounds.
    let sent = 0;
    const next = () => ({
      type: sent % 2 === 0 ? 'bus.outage' : 'bus.restore',
      bus: (Math.floor(sent++ / 2) % 20) + 1,
    });
    const static_configs = [{ targets: [new URL(monitor.url).host] }];
    const scrape_configs = [{ job_name: 'gridwarden', scrape_interval: '1s', static_configs }];
    const config = scratchFile('prometheus.yml', stringify({ scrape_configs }));
    const [folder, port] = [scratchFolder(), await freePort()];
    const args = [`--config.file=${config}`, `--storage.tsdb.path=${folder}/data`];
    args.push(`--web.listen-address=127.0.0.1:${port}`);
    const ready = /Server is ready/;
    const server = await launch({
      name: 'Prometheus',
      command: 'prometheus',
      args,
      folder,
      port,
      ready,
    });
    onTestFinished(() => server.stop('SIGKILL'));

    for (const query of queries) {
      await until(async () => {
        await client.send(next());
        const url = `http://127.0.0.1:${port}/api/v1/query?query=${encodeURIComponent(query)}`;
        const { data, error } = await (await fetch(url)).json();
        expect(error ?? Number(data.result[0]?.value[1]), query).toSatisfy(Number.isFinite);
      });
    }
  });
});
