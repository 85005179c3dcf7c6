/* The kinds of meter, and the two simple ones: a command, and a person. */
#include "measure/meter.h"

#include "format/survey_file.h"
#include "loop/child.h"
#include "measure/spotread.h"

#include <stdlib.h>

#define COMMAND_LIMIT SECONDS(120)
enum { TYPING_TRIES = 5 };

struct simple_meter {
    struct meter meter;
    struct device_setup setup;
    char *command;
};

static void close_simple(struct meter *meter)
{
    free(((struct simple_meter *)meter)->command);
    free(meter);
}

static struct meter *open_simple(const struct device_setup *setup, struct meter meter)
{
    struct simple_meter *simple = allocate(sizeof *simple);
    *simple = (struct simple_meter){meter, *setup, duplicate(setup->argument)};
    return &simple->meter;
}

static bool read_by_command(struct meter *meter, struct triple patch, struct triple *light,
                            struct error *error)
{
    const struct simple_meter *simple = (const struct simple_meter *)meter;
    struct text said = {0};
    (void)patch;
    bool ok = child_run(
        simple->setup.loop,
        &(struct shell_command){"the meter command", simple->command, NULL, COMMAND_LIMIT, &said},
        error);
    if (ok && !light_parse(last_line(said.data), light, error)) {
        error_prefix(error, "the meter command's last line is no reading: ");
        error->status = STATUS_UNEXPECTED;
        ok = false;
    }
    text_free(&said);
    return ok;
}

static bool read_by_hand(struct meter *meter, struct triple patch, struct triple *light,
                         struct error *error)
{
    const struct device_setup *setup = &((const struct simple_meter *)meter)->setup;
    const struct phrase prompt = phrase_of("X Y Z of %s, in cd/m2:", patch_name(patch).text);
    for (int tries = 0; tries < TYPING_TRIES; tries++) {
        struct phrase answer;
        if (!device_ask(setup, prompt.text, &answer, error))
            return false;
        bool blank = !*trim(answer.text);
        if (light_parse(answer.text, light, error))
            return true;
        if (!blank)
            setup->attendant.tell(setup->attendant.owner, error->text);
    }
    return false;
}

static struct meter *open_command(const struct device_setup *setup, struct error *error)
{
    (void)error;
    return open_simple(setup, (struct meter){read_by_command, close_simple});
}

static struct meter *open_by_hand(const struct device_setup *setup, struct error *error)
{
    (void)error;
    return open_simple(setup, (struct meter){read_by_hand, close_simple});
}

const struct meter_kind *meter_parse(const char *text, struct device_setup *setup,
                                     struct error *error)
{
    static const struct meter_kind kinds[] = {
        {{"spotread", ARGUMENT_OPTIONS}, spotread_open, .opens_serial_ports = true},
        {{"command", ARGUMENT_COMMAND}, open_command},
        {{"manual", ARGUMENT_NONE}, open_by_hand, .by_hand = true},
    };
    return device_parse("meter", text, kinds, COUNT_OF(kinds), sizeof *kinds, setup, error);
}
