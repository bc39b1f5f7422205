// How one stored number is encoded.

export const BOOLEAN = 0;
export const SIGNED = 1;
export const UNSIGNED = 2;
export const FLOAT = 3;
