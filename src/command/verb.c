#include "command/verb.h"

#include "base/names.h"

static bool verb_shell(struct call *call)
{
    return fail_usage(call->error, "the prompt is opened from the command line: dila shell");
}

/* clang-format off */
const struct verb verbs[] = {
    {"get", "NAME...", "Read settings, one value a line",
     verb_get, 1, ANY_NUMBER, {"@readable"}, "", false},
    {"set", "NAME VALUE", "Write a setting, and read it back",
     verb_set, 1, 12, {"@writable", "@value"}, "", true},
    {"step", "NAME [COUNT]", "Move a number, or go to a neighbouring choice",
     verb_step, 1, 2, {"@writable"}, "", true},
    {"press", "KEY...", "Press handset keys",
     verb_press, 1, ANY_NUMBER, {"@key"}, "", true},
    {"status", "", "Show power, input, signal and model",
     verb_status, 0, 0, {""}, "", false},
    {"raw", "HEX", "Send one frame, and print the answer",
     verb_raw, 1, ANY_NUMBER, {""}, "--explain", true},
    {"list", "settings|keys|models|ports|backups|clients", "List what there is",
     verb_list, 1, 1, {"settings keys models ports backups clients"}, "--model", false},
    {"describe", "NAME", "Explain a setting or a key",
     verb_describe, 1, 1, {"@setting"}, "--model", false},
    {"doctor", "", "Check the connection step by step",
     verb_doctor, 0, 0, {""}, "--report", false},
    {"discover", "", "Look for projectors on the network",
     verb_discover, 0, 0, {""}, "--to", false},
    {"lens", "step|move DIRECTION [N]", "Move the lens by N steps, or for N seconds",
     verb_lens, 2, 3, {"step move", "@direction"}, "", true},
    {"align", "red|blue ROW COLUMN H V...", "Set zones of an alignment table",
     verb_align, 5, ANY_NUMBER, {"red blue", ""}, "", true},
    {"export", "[set|get|press ...]", "Print commands for a control system",
     verb_export, 0, 12, {"@command"}, "--format --model --remote-code", false},
    {"snapshot", "FILE", "Save the calibration",
     verb_snapshot, 1, 1, {"@file"}, "--all-modes --installations", false},
    {"diff", "FILE [FILE]", "Compare a snapshot with the projector or FILE",
     verb_diff, 1, 2, {"@file", "@file"}, "--all-modes --installations", false},
    {"restore", "FILE", "Put a snapshot back",
     verb_restore, 1, 1, {"@file"}, "--dry-run --installations", true},
    {"recover", "[FILE]", "Put back what an unfinished job left changed",
        verb_recover, 0, 1, {"@file"}, "--keep", false},
    {"curve", "get|put|plot|make [FILE]", "Read, write, draw or compute a gamma curve",
     verb_curve, 1, 2, {"get put plot make", "@file"},
     "--gamma --eotf --black --peak --source-peak --source-black --input-level --measured "
     "--white", true},
    {"measure", "[FILE]", "Read the grey scale with a meter",
     verb_measure, 0, 1, {"@file"}, MEASURE_OPTIONS, true},
    {"calibrate", "", "Set white, gamma and colours by a meter",
     verb_calibrate, 0, 0, {""}, MEASURING_OPTIONS " --output --dry-run", true},
    {"match-meter", "FILE.ccmx", "Make a correction from a reference meter",
        verb_match_meter, 1, 1, {"@file"}, INSTRUMENT_OPTIONS " --reference", true},
    {"report", "[BEFORE [AFTER]]", "Make an HTML page of the last job, of readings, or of a snapshot",
     verb_report, 0, 2, {"@file", "@file"}, "--output " AIM_OPTIONS, true},
    {"undo", "", "Take back the last change",
     verb_undo, 0, 0, {""}, "", false},
    {"redo", "", "Make it again",
     verb_redo, 0, 0, {""}, "", false},
    {"mark", "", "Remember the present state, for flip",
     verb_mark, 0, 0, {""}, "", false},
    {"flip", "", "Go between the marked state and the present",
     verb_flip, 0, 0, {""}, "", false},
    {"run", "FILE", "Run a script; - is standard input",
     verb_run, 1, 1, {"@file"}, "--keep-going --tap --junit", false},
    {"expect", "NAME [!=|<|>] VALUE", "Fail unless a setting has the value",
     verb_expect, 2, 3, {"@readable", "@value", "@value"}, "", true},
    {"wait", "NAME VALUE [SECONDS]", "Wait until a setting has the value",
     verb_wait, 2, 4, {"@readable", "@value"}, "", true},
    {"sleep", "SECONDS", "Do nothing for a while",
     verb_sleep, 1, 1, {""}, "", true},
    {"watch", "[NAME...]", "Print a line for each change",
     verb_watch, 0, ANY_NUMBER, {"@readable"}, "--for --exec", false},
    {"serve", "[[ADDRESS:]PORT]", "Share the link with other controllers",
     verb_serve, 0, 1, {""}, "", false},
    {"selftest", "", "Try each harmless setting, and put it back",
     verb_selftest, 0, 0, {""}, "--yes --tap --junit", false},
    {"shell", "", "Take commands at a prompt",
     verb_shell, 0, 0, {""}, "", false},
    {"help", "[VERB]", "Explain the verbs",
     verb_help, 0, 1, {"@verb"}, "", false},
};
/* clang-format on */
const size_t verb_count = COUNT_OF(verbs);

const struct verb *verb_find(const char *typed, struct error *error)
{
    return NAME_LOOKUP("verb", typed, verbs, error);
}
