/** The files whose calls are inlined, by package. Inlining makes a bundle larger, so it is kept to where time goes. */
const HOT_FILES = {
  terms: /^(?!convert)/,
  tries: /^(?!contract|inspect|graphviz|variant-)/,
  wam: /^(?!compiler\/(compile|goals|assemble)|control\/(exceptions|body|define-control)|database\/(database|index-))/,
  tabling: /^(?!declarations|table-predicates|call-graph|truth-reports|reclamation|dependencies)/,
  slg: /^(?!pruning)/,
  dra: /./,
  'trie-codegen': /^(runner|registers)/,
  builtins: /^(arithmetic\/small-evaluator|image\/runs|loader\/plain-facts)/,
};

/** `path` starts below the package's `src/`. */
export function isHot(id, path) {
  return HOT_FILES[id]?.test(path) ?? false;
}
