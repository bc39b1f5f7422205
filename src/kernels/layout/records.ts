// The uint32 slots in which framing and splitting report.

export const RECORDS = 0;
export const LINES = 1;
/** Whether the bytes end inside a quoted cell, and where it opened. */
export const OPEN_QUOTE = 2;
export const FAULT = 3;
export const FAULT_AT = 4;
export const FAULT_WIDTH = 5;
export const REPORT_SLOTS = 6;

/** The splitter stores the bounds in 64 bytes before it checks their number. */
export const SPARE_BOUNDS = 68;

// Faults.
export const WRONG_WIDTH = 1;
export const UNCLOSED_QUOTE = 2;

/** As a delimiter: runs of spaces and tabs. */
export const SPACES = 32;
/** As a delimiter: the table has one column. */
export const NO_DELIMITER = 10;
