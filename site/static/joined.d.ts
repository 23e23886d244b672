/** Runs a module and returns its exports. `publish` joins all the modules into this one function. */
declare function crittablesProgram(module: string): unknown;
