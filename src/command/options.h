/* Every option, in one table, and the splitting of a command's words into options and the rest. */
#ifndef DILA_COMMAND_OPTIONS_H
#define DILA_COMMAND_OPTIONS_H

#include "base/error.h"

enum option_id {
    /* For the whole process: only on the command line. */
    OPT_PROJECTOR,
    OPT_DEMO,
    OPT_TIMEOUT,
    OPT_GAP,
    OPT_TRACE,
    OPT_KEYMAP,
    OPT_THEME,
    OPT_HELP,
    OPT_VERSION,
    OPT_MODEL,
    OPT_REMOTE_CODE,
    /* For any command. */
    OPT_FORCE,
    OPT_JSON,
    /* For the verbs that list them. */
    OPT_EXPLAIN,
    OPT_REPORT,
    OPT_TO,
    OPT_FORMAT,
    OPT_ALL_MODES,
    OPT_INSTALLATIONS,
    OPT_DRY_RUN,
    OPT_KEEP,
    OPT_GAMMA,
    OPT_EOTF,
    OPT_BLACK,
    OPT_PEAK,
    OPT_SOURCE_PEAK,
    OPT_SOURCE_BLACK,
    OPT_INPUT_LEVEL,
    OPT_MEASURED,
    OPT_WHITE,
    OPT_GAMUT,
    OPT_METER,
    OPT_CORRECTION,
    OPT_REFERENCE,
    OPT_PATTERNS,
    OPT_POINTS,
    OPT_SETTLE,
    OPT_VIDEO_LEVELS,
    OPT_WINDOW,
    OPT_BITS,
    OPT_PATCHES,
    OPT_LUMINANCE,
    OPT_BANK,
    OPT_TOLERANCE,
    OPT_CLIENT,
    OPT_CALIBRATOR,
    OPT_NOTES,
    OPT_OUTPUT,
    OPT_KEEP_GOING,
    OPT_TAP,
    OPT_JUNIT,
    OPT_FOR,
    OPT_EXEC,
    OPT_YES,
    OPTIONS,
};

struct option_info {
    const char *name;
    const char *argument; /* "" for none; in brackets if it is optional */
    const char *offers;   /* what completes it; see struct verb */
    const char *help;
};

extern const struct option_info option_table[OPTIONS];

/* The strings are borrowed from the words that it was made of. The owner calls command_free. */
struct command {
    const char *options[OPTIONS]; /* NULL if not given, "" if given with no value */
    const char **words;           /* the verb first */
    size_t count;
    char **paths; /* what was typed as "~/..." */
    size_t path_count;
};

bool command_split(char *const *words, size_t count, struct command *command, struct error *error);
void command_free(struct command *command);
/* The option that a word names if its value is the next word, else NULL. */
const struct option_info *option_awaiting_value(const char *word);

/* What measure and report take. */
#define AIM_OPTIONS                                                                     \
    "--gamma --eotf --source-peak --source-black --white --gamut --tolerance --client " \
    "--calibrator --notes"
#define INSTRUMENT_OPTIONS "--meter --patterns --settle --video-levels --window --bits"
#define MEASURE_OPTIONS INSTRUMENT_OPTIONS " --correction --points --patches " AIM_OPTIONS
/* What calibrate takes. The full screen takes them too, for its Measure panel, and so does a
 * profile. */
#define MEASURING_OPTIONS MEASURE_OPTIONS " --luminance --bank --reference"

#endif
