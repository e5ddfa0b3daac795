import { PrologError, compound, type SourcePosition } from '@tabulog/terms';

/** The atoms that `syntax_error/1` can hold, and what each means. */
const REASONS = {
  cannot_start_term: 'a term was expected here',
  end_of_clause: 'the clause ends where a term was expected',
  end_of_clause_expected: 'there is more text after the full stop',
  end_of_file: 'the text ends before the full stop of the clause',
  end_of_file_in_block_comment: 'this comment is never closed',
  float_overflow: 'this number is too large for a float',
  illegal_character: 'this character is allowed only in quotes',
  illegal_character_code: 'this escape is not a Unicode character',
  illegal_number: "a character was expected after 0'",
  list_rest: "only ']' can follow the tail of a list",
  missing_brace: "'}' was expected here",
  missing_bracket: "']' was expected here",
  missing_parenthesis: "')' was expected here",
  missing_quote: 'this quote is never closed',
  operator_clash: 'the priorities of the operators clash; add parentheses',
  operator_expected: 'an operator, a comma or a full stop was expected here',
  undefined_char_escape: 'unknown escape; write a backslash as \\\\',
  unmatched_bracket: 'this bracket closes nothing',
} as const;

export type Problem = keyof typeof REASONS;

/** A syntax error as the scanner and the parser know it, before it has a line and a column. */
export class Fault extends Error {
  constructor(
    readonly problem: Problem,
    readonly offset: number,
    readonly incomplete = false,
  ) {
    super(problem);
  }
}

/** `error(syntax_error(Problem), file(File, Line, Column, Offset))`. */
export class PrologSyntaxError extends PrologError {
  override name = 'PrologSyntaxError';
  /** What is wrong, in words and without the position. */
  readonly reason: string;
  /** Whether the text merely ended early, so that more of it might mend the clause. */
  readonly incomplete: boolean;

  /** @internal */
  constructor(
    { problem, offset, incomplete }: Pick<Fault, 'problem' | 'offset' | 'incomplete'>,
    readonly position: SourcePosition,
    /** The line that `position` points into, without its line break. */
    readonly sourceLine: string,
  ) {
    const { file, line, column } = position;
    super(
      compound('error', compound('syntax_error', problem), compound('file', file, line, column, offset)),
      `${file}:${String(line)}:${String(column)}: syntax error: ${REASONS[problem]}`,
    );
    this.reason = REASONS[problem];
    this.incomplete = incomplete;
  }
}
