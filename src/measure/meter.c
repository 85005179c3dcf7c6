/* The kinds of meter, and the simplest: a command. */
#include "measure/meter.h"

#include "format/light_text.h"
#include "loop/child.h"
#include "measure/spotread.h"
#include "measure/typed_meter.h"

#include <stdlib.h>

#define COMMAND_LIMIT SECONDS(120)

struct command_meter {
    struct meter meter;
    struct device_setup setup;
    char *command;
};

static void close_command(struct meter *meter)
{
    free(((struct command_meter *)meter)->command);
    free(meter);
}

static enum meter_result read_by_command(struct meter *meter, struct triple patch,
                                         struct triple *light, struct error *error)
{
    const struct command_meter *simple = (const struct command_meter *)meter;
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
    return ok ? METER_READ : METER_FAILED;
}

static struct meter *open_command(const struct device_setup *setup, struct error *error)
{
    (void)error;
    struct command_meter *simple = allocate(sizeof *simple);
    *simple = (struct command_meter){
        {read_by_command, close_command}, *setup, duplicate(setup->argument)};
    return &simple->meter;
}

const struct meter_kind *meter_parse(const char *text, struct device_setup *setup,
                                     struct error *error)
{
    static const struct meter_kind kinds[] = {
        {{"spotread", ARGUMENT_OPTIONS}, spotread_open, .opens_serial_ports = true},
        {{"command", ARGUMENT_COMMAND}, open_command},
        {{"manual", ARGUMENT_NONE}, typed_meter_open, .by_hand = true},
    };
    const struct meter_kind *kind =
        device_parse("meter", text, kinds, COUNT_OF(kinds), sizeof *kinds, setup, error);
    return kind && kind->open == spotread_open && !spotread_check(setup->argument, error) ? NULL
                                                                                          : kind;
}
