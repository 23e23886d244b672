// The home page's script.

import { startLookup } from "./page/lookup.js";
import { startTestForm } from "./page/test-form.js";

startLookup();
startTestForm();
