#include "measure/spotread.h"

#include "loop/child.h"
#include "measure/spotread_output.h"

#include <stdlib.h>
#include <string.h>

/* A spectrometer can take a minute over black. */
#define ANSWER_LIMIT SECONDS(120)
#define PORTS_TO_LEAVE "ARGYLL_EXCLUDE_SERIAL_SCAN"
enum { TRIES = 3, QUESTIONS = 20, NOT_FOUND = 127 };

struct spotread {
    struct meter meter;
    struct device_setup setup;
    struct child child;
};

static bool fail_ended(struct spotread *spotread, const struct spotread_output *output,
                       struct error *error)
{
    struct child *child = &spotread->child;
    if (child->status == NOT_FOUND)
        return fail(
            error, STATUS_CONNECT,
            "spotread is not installed; it is in the package argyll (argyll-cms in Homebrew)");
    const struct spotread_output complaint = spotread_output_of(text_string(&child->complained));
    struct phrase trouble = *output->trouble.text ? output->trouble : complaint.trouble;
    struct text *words = child->complained.length ? &child->complained : &child->said;
    if (!*trouble.text && (output->has_usage || complaint.has_usage))
        trouble = phrase_of("it found no instrument, or does not take these options");
    if (!*trouble.text && words->length && output->prompt == PROMPT_NONE)
        trouble = phrase_of("%s", last_line(words->data));
    return fail(error, STATUS_CONNECT,
                "spotread ended with status %d%s%s; is the meter plugged in?", child->status,
                *trouble.text ? ": " : "", trouble.text);
}

static bool await_prompt(struct spotread *spotread, struct spotread_output *output,
                         struct error *error)
{
    struct child *child = &spotread->child;
    for (usec start = loop_now(child->loop); !task_cancelled(child->loop);) {
        bool runs = spotread_output_of(text_string(&child->said)).prompt != PROMPT_NONE
                        ? !child->ended
                        : child_listen(child);
        *output = spotread_output_of(text_string(&child->said));
        if (!runs)
            return fail_ended(spotread, output, error);
        if (output->prompt != PROMPT_NONE)
            return true;
        if (loop_now(child->loop) - start > ANSWER_LIMIT)
            return fail(error, STATUS_SILENT, "spotread has not answered for %.0f s",
                        in_seconds(ANSWER_LIMIT));
    }
    return fail_cancelled(error);
}

/* If it has ended, the wait that follows finds that out. */
static void press(struct spotread *spotread, int key)
{
    text_clear(&spotread->child.said);
    child_send(&spotread->child, phrase_of("%c\n", key).text);
}

static bool pass_to_person(struct spotread *spotread, struct error *error)
{
    const struct attendant *attendant = &spotread->setup.attendant;
    struct phrase answer;
    attendant->tell(attendant->owner, trim(spotread->child.said.data));
    if (!device_ask(&spotread->setup, "spotread waits; press Enter, or type its key:", &answer,
                    error))
        return false;
    press(spotread, *answer.text ? *answer.text : ' ');
    return true;
}

/* Goes through its prompts until it is ready. `output` gets the reading, or the trouble, on the
 * way. */
static bool get_ready(struct spotread *spotread, struct spotread_output *output,
                      struct error *error)
{
    struct phrase trouble = {""}, answer;
    bool calibrated = false;
    for (int prompts = 0; prompts < QUESTIONS; prompts++) {
        if (!await_prompt(spotread, output, error))
            return false;
        trouble = *output->trouble.text ? output->trouble : trouble;
        output->trouble = trouble;
        if (output->prompt == PROMPT_READY)
            return !calibrated ||
                   device_ask(&spotread->setup,
                              "Aim the meter at the screen again, and press Enter:", &answer,
                              error);
        calibrated = calibrated || output->prompt == PROMPT_FOR_PERSON;
        if (output->prompt == PROMPT_RETRY)
            press(spotread, ' '); /* which only leads back to the ready prompt */
        else if (!pass_to_person(spotread, error))
            return false;
    }
    return fail(error, STATUS_UNEXPECTED, "spotread does not get ready: %s", trouble.text);
}

static enum meter_result read_spot(struct meter *meter, struct triple patch, struct triple *light,
                                   struct error *error)
{
    struct spotread *spotread = (struct spotread *)meter;
    struct spotread_output output;
    struct phrase answer;
    (void)patch;
    for (int tries = 1;; tries++) {
        /* The meter's own button takes readings too. What was printed before our key is not its
         * answer. */
        child_take_in(&spotread->child);
        if (!get_ready(spotread, &output, error))
            return METER_FAILED;
        press(spotread, ' ');
        if (!get_ready(spotread, &output, error))
            return METER_FAILED;
        *light = output.light;
        if (output.has_light)
            return METER_READ;
        if (tries == TRIES)
            break;
        if (output.needs_person &&
            !device_ask(
                &spotread->setup,
                phrase_of("%.200s. Put that right, and press Enter:", output.trouble.text).text,
                &answer, error))
            return METER_FAILED;
    }
    error_set(error, STATUS_UNEXPECTED, "spotread failed: %s",
              *output.trouble.text ? output.trouble.text : "it gave no reading");
    return METER_FAILED;
}

/* It asks twice before it leaves, and lets go of the instrument better than if it is killed. */
static void close_spotread(struct meter *meter)
{
    struct child *child = &((struct spotread *)meter)->child;
    press((struct spotread *)meter, 'q');
    for (usec until = loop_now(child->loop) + MS(500);
         loop_now(child->loop) < until && child_listen(child);)
        if (spotread_output_of(text_string(&child->said)).prompt == PROMPT_RETRY)
            press((struct spotread *)meter, 'q');
    child_end(child);
    free(meter);
}

/* The options are words. The shell still sees to quotes, ~ and variables, and to nothing else.
 * False if a quote is left open. */
static bool add_options(struct text *command, const char *options)
{
    char quote = '\0';
    for (const char *at = options; *at; at++) {
        const bool escaped = *at == '\\' && quote != '\'' && at[1];
        if (!quote && (strchr("()&;|<>`#", *at)))
            text_add(command, "\\", 1);
        if (*at == quote)
            quote = '\0';
        else if (!quote && strchr("'\"", *at))
            quote = *at;
        text_add(command, at, 1 + escaped);
        at += escaped;
    }
    return !quote;
}

long spotread_instrument(const char *options)
{
    for (const char *at = options; (at = strstr(at, "-c")); at++)
        if (at == options || at[-1] == ' ')
            return strtol(at + strlen("-c"), NULL, 10);
    return 1;
}

bool spotread_check(const char *options, struct error *error)
{
    struct text command = {0};
    const bool closed = add_options(&command, options);
    text_free(&command);
    if (!closed)
        return fail_usage(error, "a quote in spotread's options is not closed; put double quotes "
                                 "round a name with an apostrophe");
    return !(has_word(options, "-a") || has_word(options, "-f") || has_word(options, "-t")) ||
           fail_usage(error, "with -a, -f or -t, spotread does not read the screen's light in "
                             "cd/m2; leave that out, and aim the meter at the screen");
}

/* As it starts, it writes to every serial port that is not on this list. The caller frees. */
static char *ports_to_leave(const char *port)
{
    const char *given = getenv(PORTS_TO_LEAVE);
    char *real = port ? realpath(port, NULL) : NULL;
    struct text variable = {0};
    text_printf(&variable, PORTS_TO_LEAVE "=%s%s%s", given ? given : "", given && port ? ";" : "",
                real   ? real
                : port ? port
                       : "");
    free(real);
    return variable.data;
}

struct meter *spotread_open(const struct device_setup *setup, struct error *error)
{
    struct spotread *spotread = allocate(sizeof *spotread);
    struct text command = {0};
    *spotread = (struct spotread){{read_spot, close_spotread}, *setup};
    text_printf(&command, "exec spotread -e -x ");
    add_options(&command, setup->argument);
    char *ports = ports_to_leave(setup->busy_port);
    int failure = child_start(
        &spotread->child, setup->loop, (const char *const[]){"/bin/sh", "-c", command.data, NULL},
        (const char *const[]){"ARGYLL_NOT_INTERACTIVE=1", ports, NULL}, OUTPUT_TERMINAL);
    free(ports);
    text_free(&command);
    if (failure) {
        error_set(error, STATUS_CONNECT, "cannot start spotread: %s", strerror(failure));
        free(spotread);
        return NULL;
    }
    if (get_ready(spotread, &(struct spotread_output){0}, error))
        return &spotread->meter;
    close_spotread(&spotread->meter);
    return NULL;
}
