import ts from 'typescript';
import { contains } from './targets.js';

/**
 * Leaves out the methods and getters that inlining has made needless: those that only the `texts` of one package could
 * name, as `isHidden` says, and that none of them does. Gives the `texts` by path again, and the names that were `dropped`.
 */
export function withoutUnusedMembers(texts, isHidden) {
  const files = [...texts].map(([path, text]) => ts.createSourceFile(path, text, ts.ScriptTarget.ES2022, true));
  const mentions = new Map();
  for (const file of files) {
    contains(file, (node) => void (ts.isIdentifier(node) && mentions.set(node.text, mentions.has(node.text) ? 2 : 1)));
  }
  const isUnused = (member) =>
    (ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) &&
    isHidden(member.name.text) &&
    mentions.get(member.name.text) === 1;
  const unusedIn = (file) =>
    file.statements.filter(ts.isClassDeclaration).flatMap(({ members }) => members.filter(isUnused));
  const trim = (file) =>
    unusedIn(file).reduceRight((text, { pos, end }) => text.slice(0, pos) + text.slice(end), file.text);
  return {
    texts: new Map(files.map((file) => [file.fileName, trim(file)])),
    dropped: new Set(files.flatMap(unusedIn).map(({ name }) => name.text)),
  };
}
