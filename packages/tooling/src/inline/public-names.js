import ts from 'typescript';

export function isPrivate(declaration) {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) !== 0;
}

function exportsOf(program, entries) {
  const checker = program.getTypeChecker();
  return entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((exported) => ({
      name: exported.name,
      symbol: exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported,
      isValue: !exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration),
    }));
}

/** The names that an entry file exports as values. */
export function exportedValues(program, entry) {
  return exportsOf(program, [entry]).flatMap(({ name, isValue }) => (isValue ? name : []));
}

/** The classes that the entry files export as values. */
export function exportedClasses(program, entries) {
  return exportsOf(program, entries)
    .flatMap(({ symbol, isValue }) => (isValue ? symbol.declarations : []))
    .filter(ts.isClassDeclaration);
}

/** The names of the members that a user can reach from the exports of the entry files. */
export function publicNames(program, entries) {
  const checker = program.getTypeChecker();
  const isOurs = (declaration) => !program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  const names = new Set();
  const types = new Set();
  for (const { symbol, isValue } of exportsOf(program, entries)) {
    types.add(checker.getDeclaredTypeOfSymbol(symbol));
    // Nobody can call the constructor of a class that is exported as a type, so what it takes stays hidden.
    if (isValue) types.add(checker.getTypeOfSymbol(symbol));
  }
  for (const type of types) {
    const parts = [...(type.types ?? []), ...(type.aliasTypeArguments ?? [])];
    if (type.objectFlags & ts.ObjectFlags.Reference) parts.push(...checker.getTypeArguments(type));
    if (type.isTypeParameter()) parts.push(type.getConstraint());
    if (type.flags & ts.TypeFlags.Object) {
      for (const member of type.getProperties()) {
        const declarations = member.declarations ?? [];
        if (declarations.some(isPrivate)) continue;
        names.add(member.name);
        // The declared type will do, since type arguments are followed too, and it keeps the walk finite.
        parts.push(...declarations.filter(isOurs).map((each) => checker.getTypeAtLocation(each)));
      }
      for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
        parts.push(signature.getReturnType(), ...signature.parameters.map((each) => checker.getTypeOfSymbol(each)));
      }
      parts.push(...checker.getIndexInfosOfType(type).map((info) => info.type));
    }
    for (const part of parts) if (part) types.add(part);
  }
  return names;
}

/** The names of the members of JavaScript's own interfaces, which a class may meet without saying so. */
export function standardNames(program) {
  return program
    .getSourceFiles()
    .filter((file) => program.isSourceFileDefaultLibrary(file))
    .flatMap((file) => file.statements.filter(ts.isInterfaceDeclaration))
    .flatMap(({ members }) => members.flatMap(({ name }) => name?.text ?? []));
}
