import { expect, test } from 'vitest';
import { machine, optionsIn } from './machine.js';

const expected = {
  host: '127.0.0.1',
  port: 8200,
  name: 'Zoë',
  api: false,
  join: ['127.0.0.1:1', '127.0.0.2:1'],
  tags: { Release: '1.10' },
  limits: { maxKeyBytes: 1024 },
};

const samples = {
  clean: JSON.stringify(expected, null, 2),
  untidy: `// a member
    { "PORT": "8200", /* why */ "Name": "Zoë", "api": "No", "data-dir": null,

      "join": " 127.0.0.1:1 , 127.0.0.2:1, ", "tags": { "Release": 1.10 },
      "Limits": { "max_key_bytes": "1KiB", }, }`,
  ini: `; a member
    Port = 8200 ; why
    name = "Zoë" # who
    api=false

    join[] = 127.0.0.1:1
    join[] = 127.0.0.2:1
    [tags] ; shown
    Release = 1.10
    [LIMITS]
    maxKeyBytes = 1024`,
};

const savings = {
  'UTF-8': (text) => text,
  'a BOM and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
};

test.for(Object.keys(samples).flatMap((sample) => Object.keys(savings).map((it) => [sample, it])))(
  'the %s file gives the same in %s',
  ([sample, saving]) => {
    expect(optionsIn(savings[saving](samples[sample]))).toEqual(expected);
  },
);

test.each([
  ['{\r\n"port": 1\r\n"name": "a"}', /conf, line 3: comma expected/],
  ['port = 1\nname: a', /conf, line 2: expected key = value/],
  ['{"port": 1,\n"Port": 2}', /twice: "port" .*line 1.* and "Port" .*line 2/],
  ['port=1\nport=2', /twice/],
  ['{\n"port": "eighty"}', /"port" \(.*conf, line 2\) must be a whole number/],
  ['{"port": [1]}', /got a list/],
  ['{"port": {"a": 1}}', /nested too deep/],
  ['{"advertise": "0.0.0.0"}', /from "advertise" \(.*conf, line 1\)/],
  ['{"dataDri": "a"}', /Unknown key "dataDri" .* Did you mean dataDir\?/],
  ['{"__proto__": {"port": 1}}', /Unknown key "__proto__.port"/],
  ['[limits.__proto__]\na=1', /Unknown key "limits.__proto__.a"/],
  [`{"tags":${'['.repeat(100_000)}`, /nested over 16 deep/],
  [`[${'a.'.repeat(100_000)}a]\nb=1`, /line 2: nested over 16 deep/],
  [' '.repeat(300_000), /over 256 KiB/],
  [Buffer.from('name=Zoë', 'latin1'), /"name" .* Save it as UTF-8/],
  [Buffer.from('port=1', 'utf16le'), /conf is .*UTF-16 with no BOM.* Save it as UTF-8/],
])('wrong file %# is refused with its cause', (content, message) => {
  expect(() => optionsIn(content)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringMatching(message) }),
  );
});

test.each([
  ["a = '1.10' ; why", { a: '1.10' }],
  ['a = "x;y" # why', { a: 'x;y' }],
  ['a = x\\;y=z ; why', { a: 'x;y=z' }],
  ["'null' = null", { null: 'null' }],
  ['a.b = null', { 'a.b': 'null' }],
  ['a', { a: 'true' }],
])('in INI, %s is read as written', (line, tags) => {
  expect(optionsIn(`['tags']\n${line}`).tags).toEqual(tags);
});

test('a tag may be called __proto__', () => {
  expect(Object.keys(optionsIn('{"tags":{"__proto__":"x"}}').tags)).toEqual(['__proto__']);
});

test("a relative path starts at the file's folder", () => {
  const files = { 'srv/app/conf/a.json': '{"dataDir":"data"}' };
  const { path, resolve } = machine(files, { UNCORDED_CONFIG: 'conf/a.json' });
  expect(resolve().options.dataDir).toBe(path('srv/app/conf/data'));
  expect(() => resolve({ config: 'b.json' })).toThrow('b.json: there is no such file');
});

test('an empty file, which a failed write may leave, gets a warning', () => {
  const { path, resolve } = machine({ 'a.json': '' });
  expect(resolve({ config: path('a.json') }).notices).toEqual([
    { level: 'warn', message: `${path('a.json')} holds no settings` },
  ]);
});
