// The modules of site/static, joined: ES modules and workers do not load from file://.
function crittablesProgram(entry) {
"use strict";
const crittablesVocabulary = {{ vocabulary | tojson }};
const modules = {
{% for name, body in modules.items() %}
{{ name | tojson }}() {
{{ body | safe }}
},
{% endfor %}
};
const loaded = {};
function use(name) {
return (loaded[name] ??= modules[name]());
}
return use(entry);
}
crittablesProgram("main.js");
