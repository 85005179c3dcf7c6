/* The kinds of pattern source, and the two simple ones: a command, and a person with a disc. */
#include "measure/patterns.h"

#include "loop/child.h"
#include "measure/listeners.h"

#include <stdlib.h>

#define COMMAND_LIMIT SECONDS(60)

struct simple_patterns {
    struct patterns patterns;
    struct device_setup setup;
    char *command;
};

static void close_simple(struct patterns *patterns)
{
    free(((struct simple_patterns *)patterns)->command);
    free(patterns);
}

static struct patterns *open_simple(const struct device_setup *setup, struct patterns patterns)
{
    struct simple_patterns *simple = allocate(sizeof *simple);
    *simple = (struct simple_patterns){patterns, *setup, duplicate(setup->argument)};
    return &simple->patterns;
}

static bool show_by_command(struct patterns *patterns, struct triple *patch, struct error *error)
{
    const struct simple_patterns *simple = (const struct simple_patterns *)patterns;
    const struct phrase variables[] = {phrase_of("DILA_R=%g", patch->of[0]),
                                       phrase_of("DILA_G=%g", patch->of[1]),
                                       phrase_of("DILA_B=%g", patch->of[2])};
    const char *const list[] = {variables[0].text, variables[1].text, variables[2].text, NULL};
    return child_run(
        simple->setup.loop,
        &(struct shell_command){"the pattern command", simple->command, list, COMMAND_LIMIT},
        error);
}

static bool show_by_hand(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct phrase answer;
    return device_ask(&((const struct simple_patterns *)patterns)->setup,
                      phrase_of("Show %s, and press Enter:", patch_name(*patch).text).text, &answer,
                      error);
}

static struct patterns *open_command(const struct device_setup *setup, struct error *error)
{
    (void)error;
    return open_simple(setup, (struct patterns){show_by_command, close_simple});
}

static struct patterns *open_by_hand(const struct device_setup *setup, struct error *error)
{
    (void)error;
    return open_simple(setup, (struct patterns){show_by_hand, close_simple});
}

const struct patterns_kind *patterns_parse(const char *text, struct device_setup *setup,
                                           struct error *error)
{
    static const struct patterns_kind kinds[] = {
        {{"resolve", ARGUMENT_LISTENER, 20002}, resolve_open},
        {{"web", ARGUMENT_LISTENER, 20080}, web_open},
        {{"command", ARGUMENT_COMMAND}, open_command},
        {{"manual", ARGUMENT_NONE}, open_by_hand, .by_hand = true},
    };
    return device_parse("pattern source", text, kinds, COUNT_OF(kinds), sizeof *kinds, setup,
                        error);
}
