#include "measure/spotread.h"

#include "loop/child.h"
#include "measure/spotread_output.h"

#include <stdlib.h>
#include <string.h>

/* A spectrometer can take a minute over black. */
#define ANSWER_LIMIT SECONDS(120)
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
    struct phrase trouble = *output->trouble.text
                                ? output->trouble
                                : spotread_output_of(text_string(&child->complained)).trouble;
    if (!*trouble.text && child->complained.length)
        trouble = phrase_of("%s", last_line(child->complained.data));
    return fail(error, STATUS_CONNECT,
                "spotread ended with status %d%s%s; is the meter plugged in?", child->status,
                *trouble.text ? ": " : "", trouble.text);
}

static bool await_prompt(struct spotread *spotread, struct spotread_output *output,
                         struct error *error)
{
    struct child *child = &spotread->child;
    for (usec start = loop_now(child->loop); !task_cancelled(child->loop);) {
        bool runs = child_listen(child);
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

/* Goes through its prompts until it is ready, and if `light` is given, until there is a reading. */
static bool converse(struct spotread *spotread, struct triple *light, struct error *error)
{
    struct spotread_output output;
    struct phrase trouble = {"it gave no reading"};
    bool calibrated = false;
    for (int failures = 0, questions = 0; failures < TRIES && questions < QUESTIONS;) {
        if (!await_prompt(spotread, &output, error))
            return false;
        if (*output.trouble.text)
            trouble = output.trouble;
        if (output.prompt == PROMPT_READY && (!light || output.has_light)) {
            if (light)
                *light = output.light;
            return true;
        }
        struct phrase answer;
        if (output.prompt == PROMPT_FOR_PERSON) {
            if (!pass_to_person(spotread, error))
                return false;
            questions++;
            calibrated = true;
            continue;
        }
        if (calibrated && output.prompt == PROMPT_READY &&
            !device_ask(&spotread->setup,
                        "Aim the meter at the screen again, and press Enter:", &answer, error))
            return false;
        failures += !calibrated;
        calibrated = false;
        if (failures < TRIES)
            press(spotread, ' ');
    }
    return fail(error, STATUS_UNEXPECTED, "spotread failed: %s", trouble.text);
}

static bool read_spot(struct meter *meter, struct triple patch, struct triple *light,
                      struct error *error)
{
    (void)patch;
    press((struct spotread *)meter, ' ');
    return converse((struct spotread *)meter, light, error);
}

/* It asks twice before it leaves, and lets go of the instrument better than if it is killed. */
static void close_spotread(struct meter *meter)
{
    struct child *child = &((struct spotread *)meter)->child;
    child_send(child, "q\nq\n");
    for (usec until = loop_now(child->loop) + MS(500);
         loop_now(child->loop) < until && child_listen(child);)
        continue;
    child_end(child);
    free(meter);
}

struct meter *spotread_open(const struct device_setup *setup, struct error *error)
{
    struct spotread *spotread = allocate(sizeof *spotread);
    struct text command = {0};
    *spotread = (struct spotread){{read_spot, close_spotread}, *setup};
    text_printf(&command, "exec spotread -e -x %s", setup->argument);
    int failure = child_start(&spotread->child, setup->loop,
                              (const char *const[]){"/bin/sh", "-c", command.data, NULL},
                              (const char *const[]){"ARGYLL_NOT_INTERACTIVE=1", NULL});
    text_free(&command);
    if (failure) {
        error_set(error, STATUS_CONNECT, "cannot start spotread: %s", strerror(failure));
        free(spotread);
        return NULL;
    }
    if (converse(spotread, NULL, error))
        return &spotread->meter;
    close_spotread(&spotread->meter);
    return NULL;
}
