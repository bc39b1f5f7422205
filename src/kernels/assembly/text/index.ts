export { configureReading, readCell } from "./cell";
export { readColumns } from "./columns";
export { countLines, frameRecords } from "./frame";
export { groupRecords } from "./groups";
export { printArray } from "./print-array";
export { configurePrinting, configureStoredIntegers, printValue, stageValues } from "./print-value";
export { redelimit } from "./redelimit";
export { appendCells, replaceCells } from "./rewrite";
export { splitRecords } from "./split";
