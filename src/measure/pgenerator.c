/* We connect to the generator. Each message is text with two end bytes, and has an answer. */
#include "base/number.h"
#include "base/portable.h"
#include "link/link.h"
#include "measure/generators.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define END "\x02\x0D"
#define ANSWER_LIMIT SECONDS(10)
/* An answer with no end bytes is taken to be whole after this much silence. */
#define ANSWER_GAP MS(50)

struct pgenerator {
    struct patterns patterns;
    struct device_setup setup;
    struct link link;
    int width, height;
};

static bool send_message(struct pgenerator *generator, const char *message)
{
    const struct phrase whole = phrase_of("%s" END, message);
    return link_write(&generator->link, generator->setup.loop, whole.text, strlen(whole.text));
}

/* Fails unless the answer starts with `expected`. */
static bool ask(struct pgenerator *generator, const char *message, const char *expected,
                struct phrase *answer, struct error *error)
{
    struct loop *loop = generator->setup.loop;
    uint8_t data[60];
    size_t length = 0;
    ssize_t count = link_read(&generator->link, data, sizeof data); /* end bytes that came late */
    bool open = count >= 0 && send_message(generator, message);
    for (usec until = loop_now(loop) + ANSWER_LIMIT;
         open && length < sizeof data && !memchr(data, END[1], length) &&
         task_wait_io(loop, generator->link.fd, IO_READ, until);
         until = length ? loop_now(loop) + ANSWER_GAP : until) {
        open = (count = link_read(&generator->link, data + length, sizeof data - length)) >= 0;
        length += open ? (size_t)count : 0;
    }
    while (length && data[length - 1] < ' ')
        length--;
    *answer = phrase_of_bytes(data, length);
    if (task_cancelled(loop))
        return fail_cancelled(error);
    if (!length)
        return open
                   ? fail(error, STATUS_SILENT,
                          "the pattern generator does not answer; is it a PGenerator?")
                   : fail(error, STATUS_CONNECT, "the pattern generator has closed its connection");
    return starts_with(answer->text, expected) ||
           fail(error, STATUS_UNEXPECTED, "the pattern generator answered \"%s\" to %s",
                answer->text, message);
}

static bool show(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct pgenerator *generator = (struct pgenerator *)patterns;
    const int bits = generator->setup.bits ? generator->setup.bits : 8;
    const struct codes codes = patterns_codes(&generator->setup, bits, patch);
    const double side = sqrt(generator->setup.window);
    const int width = (int)lround(generator->width * side),
              height = (int)lround(generator->height * side);
    struct phrase answer;
    return ask(generator,
               phrase_of("RGB=RECTANGLE%s;%d,%d;0;%d,%d,%d;%d,%d,%d;0,0,%d,%d;-1",
                         bits == 10 ? "10bit" : "", width, height, codes.of[0], codes.of[1],
                         codes.of[2], codes.black, codes.black, codes.black,
                         (generator->width - width) / 2, (generator->height - height) / 2)
                   .text,
               "OK", &answer, error);
}

static void close_pgenerator(struct patterns *patterns)
{
    struct pgenerator *generator = (struct pgenerator *)patterns;
    struct error ignored;
    if (generator->height && show(patterns, &(struct triple){{0}}, &ignored))
        send_message(generator, "QUIT");
    link_close(&generator->link);
    free(generator);
}

static bool greet(struct pgenerator *generator, struct error *error)
{
    struct phrase answer;
    if (!ask(generator, "IS_ALIVE", "ALIVE", &answer, error) ||
        !ask(generator, "CMD:GET_RESOLUTION", "OK:", &answer, error))
        return false;
    char *height = answer.text + strlen("OK:");
    const char *width = cut_at(&height, "x");
    if (height && number_whole("width", width, 1, 100000, &generator->width, error) &&
        number_whole("height", cut_at(&height, " @"), 1, 100000, &generator->height, error))
        return true;
    return fail(error, STATUS_UNEXPECTED, "the pattern generator does not tell its resolution");
}

struct patterns *pgenerator_open(const struct device_setup *setup, struct error *error)
{
    struct pgenerator *generator = allocate(sizeof *generator);
    const struct target target = {LINK_BRIDGE, phrase_of("%.200s", setup->address.host),
                                  setup->address};
    *generator = (struct pgenerator){{show, close_pgenerator}, *setup};
    if (link_open(&generator->link, setup->loop, &target, loop_now(setup->loop) + ANSWER_LIMIT,
                  error) != OPENED)
        error_set(error, STATUS_CONNECT, "cannot connect to the pattern generator at %s",
                  target_location(&target).text);
    else if (greet(generator, error))
        return &generator->patterns;
    close_pgenerator(&generator->patterns);
    return NULL;
}
