/* The kinds of pattern source, and the two simple ones: a command, and a person with a disc. */
#include "measure/patterns.h"

#include "loop/child.h"
#include "measure/generators.h"

#include <math.h>
#include <stdlib.h>

#define COMMAND_LIMIT SECONDS(60)

struct simple_patterns {
    struct patterns patterns;
    struct device_setup setup;
    char *command;
};

struct codes patterns_codes(const struct device_setup *setup, int bits, struct triple *patch)
{
    const int span = setup->video_levels ? 219 << (bits - 8) : (1 << bits) - 1;
    struct codes codes = {.black = setup->video_levels ? 16 << (bits - 8) : 0};
    for (size_t color = 0; color < COLORS; color++) {
        codes.of[color] = codes.black + (int)lround(patch->of[color] * span);
        patch->of[color] = (double)(codes.of[color] - codes.black) / span;
    }
    return codes;
}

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
    if (simple->setup.bits)
        patterns_codes(&simple->setup, simple->setup.bits, patch);
    const struct phrase variables[] = {phrase_of("DILA_R=%g", patch->of[0]),
                                       phrase_of("DILA_G=%g", patch->of[1]),
                                       phrase_of("DILA_B=%g", patch->of[2]),
                                       phrase_of("DILA_WINDOW=%g", 100 * simple->setup.window)};
    const char *const list[] = {variables[0].text, variables[1].text, variables[2].text,
                                variables[3].text, NULL};
    return child_run(
        simple->setup.loop,
        &(struct shell_command){"the pattern command", simple->command, list, COMMAND_LIMIT},
        error);
}

static bool show_by_hand(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct phrase answer;
    const struct device_setup *setup = &((const struct simple_patterns *)patterns)->setup;
    return device_ask(setup,
                      phrase_of("Show %s%s, and press Enter:", patch_name(*patch).text,
                                setup->window < 1
                                    ? phrase_of(" in a %g %% window", 100 * setup->window).text
                                    : "")
                          .text,
                      &answer, error);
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
        {{"pgenerator", ARGUMENT_HOST, 85}, pgenerator_open, .sends_any_signal = true},
        {{"command", ARGUMENT_COMMAND}, open_command},
        {{"manual", ARGUMENT_NONE}, open_by_hand, .by_hand = true},
    };
    const struct patterns_kind *kind =
        device_parse("pattern source", text, kinds, COUNT_OF(kinds), sizeof *kinds, setup, error);
    if (kind && kind->open == web_open && setup->bits > 8) {
        error_set(error, STATUS_USAGE,
                  "a browser paints with 8 bits, so the page cannot do --bits %d", setup->bits);
        return NULL;
    }
    return kind;
}
