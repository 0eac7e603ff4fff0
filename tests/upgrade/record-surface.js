// To pin a release, add its version and commit to releases.js, run these, and commit the new file in surface/:
//
//   node tools/install-releases.mjs
//   node tests/upgrade/record-surface.js VERSION
import { releases } from './releases.js';
import { runAgainst } from './run-against.js';
import { details } from './surface/details-0.1.0.js';
import { gives } from './surface/shapes.js';
import { writeSurface } from './surface/snapshots.js';

const release = releases.find(({ version }) => version === process.argv[2]);
if (!release) throw new Error('Name a version that releases.js lists.');

const surface = await runAgainst(release, 'surface/print.js');
if (release.version === '0.1.0') {
  for (const [name, published] of Object.entries(details)) {
    const event = surface[`event nross.${name}.v1`];
    const { output } = gives(published);
    // What the contracts do declare is more exact.
    event.output = { ...output, properties: { ...output.properties, ...event.output.properties } };
  }
}
writeSurface(release, surface);
