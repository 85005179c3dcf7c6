#include "command/options.h"

#include "base/names.h"
#include "base/text.h"
#include "format/store.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const struct option_info option_table[OPTIONS] = {
    [OPT_PROJECTOR] = {"--projector", "TARGET", "@target",
                       "HOST[:PORT], a device, bridge://HOST:PORT or a profile"},
    [OPT_DEMO] = {"--demo", "[MODEL]", "@model", "use a built-in simulated projector"},
    [OPT_TIMEOUT] = {"--timeout", "SECONDS", "", "how long to wait for a connection or an answer"},
    [OPT_GAP] = {"--gap", "MS", "", "pause between commands"},
    [OPT_TRACE] = {"--trace", "[FILE]", "@file", "keep timed frames and their meaning"},
    [OPT_KEYMAP] = {"--keymap", "NAME|FILE", "default vi numpad", "default, vi, numpad or a file"},
    [OPT_THEME] = {"--theme", "NAME", "default dark-room mono", "default, dark-room or mono"},
    [OPT_HELP] = {"--help", "", "", "this text, or more on one verb"},
    [OPT_VERSION] = {"--version", "", "", "print the version"},
    [OPT_MODEL] = {"--model", "MODEL", "@model", "a code or a name; skips detection"},
    [OPT_REMOTE_CODE] = {"--remote-code", "a|b", "a b", "the code that keys are sent on"},
    [OPT_FORCE] = {"--force", "", "", "send what the catalogue calls unsupported"},
    [OPT_JSON] = {"--json", "", "", "print results as JSON"},
    [OPT_EXPLAIN] = {"--explain", "", "", "say what the string does, and send nothing"},
    [OPT_REPORT] = {"--report", "", "", "also ask every enquiry; leaves out what is private"},
    [OPT_TO] = {"--to", "HOST:PORT", "", "ask one address"},
    [OPT_FORMAT] = {"--format", "FORMAT", "hex crestron amx pronto lirc csv",
                    "hex, crestron, amx, pronto, lirc or csv"},
    [OPT_ALL_MODES] = {"--all-modes", "", "",
                       "walk the picture modes and custom banks, and return"},
    [OPT_INSTALLATIONS] = {"--installations", "", "",
                           "walk the installation modes; moves the lens"},
    [OPT_DRY_RUN] = {"--dry-run", "", "", "show the plan, and change nothing"},
    [OPT_KEEP] = {"--keep", "", "", "accept the projector as it is"},
    [OPT_GAMMA] = {"--gamma", "G", "", "a power law; 2.2 is the straight line"},
    [OPT_EOTF] = {"--eotf", "NAME", "bt1886 srgb pq hlg", "bt1886, srgb, pq or hlg"},
    [OPT_BLACK] = {"--black", "NITS", "", "the black level (default 0)"},
    [OPT_PEAK] = {"--peak", "NITS", "", "the white level (default 100; 1000 for hlg)"},
    [OPT_SOURCE_PEAK] = {"--source-peak", "NITS", "", "for pq: roll off from there, by BT.2390"},
    [OPT_SOURCE_BLACK] = {"--source-black", "NITS", "", "for pq: show the film's black as black"},
    [OPT_INPUT_LEVEL] = {"--input-level", "LEVEL", "standard enhanced super-white auto",
                         "standard, enhanced, super-white or auto"},
    [OPT_MEASURED] = {"--measured", "FILE", "@file", "correct a measured grey ramp"},
    [OPT_WHITE] = {"--white", "d65|X,Y", "d65", "the white to aim at"},
    [OPT_GAMUT] = {"--gamut", "NAME", "bt709 p3 bt2020",
                   "the six colours too: bt709, p3 or bt2020"},
    [OPT_METER] = {"--meter", "METER", "spotread command: manual",
                   "spotread[:OPTIONS], command:COMMAND or manual"},
    [OPT_CORRECTION] = {"--correction", "FILE", "@file", "a .ccmx matrix, applied to each reading"},
    [OPT_REFERENCE] = {"--reference", "METER", "spotread command: manual",
                       "the meter that match-meter trusts"},
    [OPT_PATTERNS] = {"--patterns", "SOURCE", "resolve web pgenerator: command: manual",
                      "resolve, web, pgenerator:HOST, command:COMMAND, manual"},
    [OPT_POINTS] = {"--points", "N", "", "greys from black to white (default 21)"},
    [OPT_SETTLE] = {"--settle", "SECONDS", "", "wait before each reading (default: as measured)"},
    [OPT_VIDEO_LEVELS] = {"--video-levels", "", "", "patches from 16 to 235, not 0 to 255"},
    [OPT_WINDOW] = {"--window", "PERCENT", "", "the patch's share of the screen (default 100)"},
    [OPT_BITS] = {"--bits", "8|10", "8 10", "of the patches' code values"},
    [OPT_PATCHES] = {"--patches", "SET|FILE", "saturation colorchecker",
                     "also measure saturation, colorchecker, or a file's"},
    [OPT_LUMINANCE] = {"--luminance", "NITS", "",
                       "bring white there, by light and aperture; or 14fL"},
    [OPT_BANK] = {"--bank", "custom-N", "custom-1 custom-2 custom-3",
                  "the custom gamma and colour temperature to overwrite"},
    [OPT_TOLERANCE] = {"--tolerance", "MEAN[,WORST]", "", "the errors that pass (default 1,3)"},
    [OPT_CLIENT] = {"--client", "TEXT", "", "for the report"},
    [OPT_CALIBRATOR] = {"--calibrator", "TEXT", "", "for the report"},
    [OPT_NOTES] = {"--notes", "TEXT", "", "for the report"},
    [OPT_OUTPUT] = {"--output", "FILE", "@file", "where the HTML report goes"},
    [OPT_KEEP_GOING] = {"--keep-going", "", "", "go on after a failure"},
    [OPT_TAP] = {"--tap", "", "", "report in TAP"},
    [OPT_JUNIT] = {"--junit", "FILE", "@file", "write JUnit XML"},
    [OPT_FOR] = {"--for", "SECONDS", "", "stop after that long"},
    [OPT_EXEC] = {"--exec", "COMMAND", "", "run it at each change; see $DILA_VALUE in the manual"},
    [OPT_YES] = {"--yes", "", "", "do not ask first"},
};

static bool is_option(const char *word)
{
    /* -3 is a value, and a lone hyphen is standard input. */
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static const struct option_info *find(const char *word, struct error *error)
{
    if (starts_with(word, "-p"))
        return &option_table[OPT_PROJECTOR];
    if (strcmp(word, "-h") == 0)
        return &option_table[OPT_HELP];
    struct phrase name = phrase_of("%.*s", (int)strcspn(word, "="), word);
    if (error && name_equal(name.text, "--password")) {
        error_set(error, STATUS_USAGE,
                  "a password is never an argument: set DILA_PASSWORD, or put it in a profile");
        return NULL;
    }
    return NAME_LOOKUP("option", name.text, option_table, error);
}

static const char *attached_value(const char *word)
{
    if (word[1] != '-')
        return word[2] ? word + 2 + (word[2] == '=') : NULL;
    const char *equals = strchr(word, '=');
    return equals ? equals + 1 : NULL;
}

const struct option_info *option_awaiting_value(const char *word)
{
    const struct option_info *option =
        is_option(word) && !attached_value(word) ? find(word, NULL) : NULL;
    return option && *option->argument && *option->argument != '[' ? option : NULL;
}

static const char *as_path(struct command *command, const char *word)
{
    if (!starts_with(word, "~/"))
        return word;
    command->paths = grow(command->paths, command->path_count, sizeof *command->paths);
    return command->paths[command->path_count++] = path_from_home(word);
}

bool command_split(char *const *words, size_t count, struct command *command, struct error *error)
{
    *command = (struct command){.words = allocate((count + 1) * sizeof *command->words)};
    bool ended = false;
    for (size_t i = 0; i < count; i++) {
        const char *word = words[i];
        if (ended || !is_option(word)) {
            word = command->count && !name_equal(command->words[0], "set") ? as_path(command, word)
                                                                           : word;
            command->words[command->count++] = word;
            continue;
        }
        if ((ended = strcmp(word, "--") == 0))
            continue;
        const struct option_info *option = find(word, error);
        if (!option)
            return false;
        const char *value = attached_value(word);
        if (value && !*option->argument)
            return fail_usage(error, "%s takes no value", option->name);
        if (option_awaiting_value(word) && ++i < count)
            value = words[i];
        if (*option->argument && *option->argument != '[' && (!value || !*value))
            return fail_usage(error, "%s needs %s", option->name, option->argument);
        command->options[option - option_table] = !value ? ""
                                                  : strstr(option->argument, "FILE")
                                                      ? as_path(command, value)
                                                      : value;
    }
    return true;
}

void command_free(struct command *command)
{
    while (command->path_count)
        free(command->paths[--command->path_count]);
    free(command->paths);
    command->paths = NULL;
    free(command->words);
    command->words = NULL;
}
