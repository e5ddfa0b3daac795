// Node takes longer to resolve an import than to compile a few kilobytes, and does it anew for each importer. So a
// bundle takes what it can through a package that it imports anyway, under names such as `terms$unify`.

/** The packages whose exports each relay passes on. Of two relays that would do, the earlier is used. */
const RELAYS = {
  builtins: ['terms', 'syntax', 'wam'],
  tabling: ['terms', 'tries', 'wam'],
  wam: ['terms'],
};

const specifierOf = (id) => `@tabulog/${id}`;

/** What to add to the main bundle of a package so that it relays. `valuesOf` gives the names that a package exports. */
export function relayedExports(id, valuesOf) {
  return (RELAYS[id] ?? [])
    .map((origin) => {
      const aliases = valuesOf(origin).map((name) => [name, `${origin}$${name}`]);
      return `import { ${aliases.map((pair) => pair.join(' as ')).join()} } from '${specifierOf(origin)}';
        export { ${aliases.map(([, alias]) => alias).join()} };`;
    })
    .join('');
}

/** Where an import really comes from, and its name there. */
export function originOf(specifier, name) {
  const [origin, original] = name.split('$');
  return original ? [specifierOf(origin), original] : [specifier, name];
}

/** The same `imports` from fewer modules. They map a specifier to a map from exported names to local ones. */
export function throughRelays(imports) {
  const fewer = new Map([...imports].map(([specifier, names]) => [specifier, new Map(names)]));
  for (const [relay, origins] of Object.entries(RELAYS)) {
    const relayed = fewer.get(specifierOf(relay));
    for (const origin of relayed ? origins : []) {
      for (const [name, local] of fewer.get(specifierOf(origin)) ?? []) relayed.set(`${origin}$${name}`, local);
      fewer.delete(specifierOf(origin));
    }
  }
  return fewer;
}
