// What a mark between digits tells about the decimal convention.
import { COMMA, COMMA_OR_GROUP, POINT, POINT_OR_GROUP } from "../../layout/cells";
import { DOT, ZERO } from "./bytes";

/** Whether a lone mark might as well group digits: 1.234, but not 0.234, 1.23 or 1234.567. */
export function couldGroup(firstByte: i32, before: i32, after: i32): i32 {
  return i32(after == 3) & i32(u32(before - 1) < 3) & i32(firstByte != ZERO);
}

export function markedKind(mark: i32, ambiguous: i32): i32 {
  return select(select(POINT_OR_GROUP, POINT, ambiguous), select(COMMA_OR_GROUP, COMMA, ambiguous), mark == DOT);
}
