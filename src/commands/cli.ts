/** The entry point of the bundled command. */
import { main } from "./main";

// Exiting at once ends the helper threads, and a pipe that is still open.
void main(process.argv.slice(2)).then((code) => process.exit(code));
