/** Knows units of measure when it sees them. */
const SI_UNIT = "(da|[pnuµμmcdhkMGT])?(m|g|s|A|K|mol|cd|Hz|N|Pa|J|W|Wh|Ah|V|F|S|T|L|l|B|eV|bar|rad|Ω|[oO]hm)";
const OTHER_UNIT =
  "%|‰|[°º][CF]?|deg ?[CF]?|C|h|hrs?|min|sec|d|days?|yrs?|years?|in|ft|mi|lbs?|oz|t|psi|mph|kph|rpm|pp[mbt]|dBm?|k?cal|mmHg|pcs|[$€£¥]|USD|EUR|GBP|1";
const SPELLED_UNIT =
  "(milli|centi|kilo)?(second|met(er|re)|gram|lit(er|re)|[vV]olt|[aA]mp(ere)?|[wW]att)s?|(minute|hour|degree|tonne)s?|percent|[cC]elsius|[kK]elvin";
const ONE_UNIT = `(${SI_UNIT}|${OTHER_UNIT}|${SPELLED_UNIT})(\\^?-?[1-3]|[²³])?`;
const UNIT = `${ONE_UNIT}([/·* ]${ONE_UNIT}){0,3}`;

/** Anything in brackets counts. */
export const isUnit = (text: string): boolean => new RegExp(`^([[(].*[\\])]|${UNIT})$`).test(text);

/** Such as 180 cm or EUR 5. Without the space, 12A is as likely a seat. */
export const isQuantity = (text: string): boolean =>
  /\d/.test(text) &&
  new RegExp(`^([-+]?\\d[\\d.,]*( (?!1$)|(?=\\D\\D))${UNIT}|(USD|EUR|GBP|CHF) ?-?\\d[\\d.,]*)$`).test(text);
