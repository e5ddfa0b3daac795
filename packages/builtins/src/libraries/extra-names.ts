// What an engine without `extraLibraries` knows of them, so that it can say what is missing.

const LIBRARIES = ['heaps', 'ugraphs', 'rbtrees', 'dcg/basics'];
const PREDICATES =
  /^rb_|rbtree|heap|ugraph|^((add_|del_)?(vertices|edges)|neighbou?rs|reachable|transitive_closure|top_sort|(non)?blanks?|whites?|blanks_to_nl|eo[ls]|remainder|string_without|digits?|x?integer|map(args|subterms)|term_subsumer|varnumbers|findnsols)$/;

export const EXTRA_ADVICE = "the engine needs extraLibraries, from 'tabulog/libraries'";

export function isExtraLibrary(name: string): boolean {
  return LIBRARIES.includes(name);
}

export function mayBeExtraPredicate(name: string): boolean {
  return PREDICATES.test(name);
}
