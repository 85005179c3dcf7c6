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
/* It is said to take 3 to 25 s. */
#define RESTART_LIMIT SECONDS(45)
/* An answer with no end bytes is taken to be whole after this much silence. */
#define ANSWER_GAP MS(50)

/* The keys of its set-up. Those from COLOR_FORMAT on are only read. */
enum key {
    IS_SDR,
    IS_HDR,
    EOTF,
    COLORIMETRY,
    PRIMARIES,
    MAX_BPC,
    IS_LL_DOVI,
    IS_STD_DOVI,
    DV_STATUS,
    DV_INTERFACE,
    COLOR_FORMAT,
    RGB_QUANT_RANGE,
    KEYS
};

static const struct {
    const char *name;
    int usual; /* what a key that it does not have is taken to be */
} keys[KEYS] = {{"IS_SDR", 1},    {"IS_HDR", 0},       {"EOTF", 0},         {"COLORIMETRY", 2},
                {"PRIMARIES", 0}, {"MAX_BPC", 8},      {"IS_LL_DOVI", 0},   {"IS_STD_DOVI", 0},
                {"DV_STATUS", 0}, {"DV_INTERFACE", 0}, {"COLOR_FORMAT", 0}, {"RGB_QUANT_RANGE", 0}};

enum { FORMAT_RGB = 0, RANGE_LIMITED = 1, RANGE_FULL = 2 };

struct configuration {
    int of[KEYS];
};

struct pgenerator {
    struct patterns patterns;
    struct device_setup setup;
    struct link link;
    int width, height;
    struct configuration found, now;
};

static void tell(const struct pgenerator *generator, const char *news)
{
    generator->setup.attendant.tell(generator->setup.attendant.owner, news);
}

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
    for (usec until =
             loop_now(loop) + (starts_with(message, "RESTART") ? RESTART_LIMIT : ANSWER_LIMIT);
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

static bool connect_anew(struct pgenerator *generator, struct error *error)
{
    const struct device_setup *setup = &generator->setup;
    const struct target target = {LINK_LAN, phrase_of("%.200s", setup->address.host),
                                  setup->address};
    link_close(&generator->link);
    if (link_open(&generator->link, setup->loop, &target, loop_now(setup->loop) + ANSWER_LIMIT,
                  error) != OPENED)
        return fail(error, STATUS_CONNECT, "cannot connect to the pattern generator at %s",
                    target_location(&target).text);
    return ask(generator, "IS_ALIVE", "ALIVE", &(struct phrase){""}, error);
}

static bool read_key(struct pgenerator *generator, enum key key, int *value, struct error *error)
{
    struct phrase answer;
    if (!ask(generator, phrase_of("CMD:GET_PGENERATOR_CONF_%s", keys[key].name).text, "OK", &answer,
             error))
        return false;
    if (!starts_with(answer.text, "OK:") ||
        !number_whole("it", answer.text + strlen("OK:"), 0, 1000, value, &(struct error){0}))
        *value = keys[key].usual;
    return true;
}

/* It says OK to any value, so each is read back. */
static bool configure(struct pgenerator *generator, const struct configuration *wanted,
                      struct error *error)
{
    struct phrase answer;
    for (enum key key = 0; key < KEYS; key++) {
        int value = wanted->of[key];
        if (value == generator->now.of[key])
            continue;
        generator->now.of[key] = -1; /* until it is read back */
        if (!ask(generator, phrase_of("CMD:SET_PGENERATOR_CONF_%s:%d", keys[key].name, value).text,
                 "OK", &answer, error) ||
            !read_key(generator, key, &generator->now.of[key], error))
            return false;
        if (generator->now.of[key] != value)
            return fail(error, STATUS_UNEXPECTED, "the pattern generator does not take %s %d",
                        keys[key].name, value);
    }
    return ask(generator, "RESTARTPGENERATOR:", "OK", &answer, error) &&
           ask(generator, "CMD:GET_PGENERATOR_IS_EXECUTED", "OK:Pid", &answer, error);
}

static struct configuration needed_for(const struct pgenerator *generator, const struct aim *aim)
{
    const bool hdr = aim_is_hdr(aim), wide = aim_container(aim) == &gamuts[GAMUT_BT2020];
    const int *found = generator->found.of, bits = hdr ? 10
                                                   : generator->setup.bits
                                                       ? generator->setup.bits
                                                       : LESSER(found[MAX_BPC], 10);
    return (struct configuration){{[IS_SDR] = !hdr,
                                   [IS_HDR] = hdr,
                                   [EOTF] = !hdr                            ? 0
                                            : aim->transfer.eotf == EOTF_PQ ? 2
                                                                            : 3,
                                   [COLORIMETRY] = wide ? 9 : 2,
                                   [PRIMARIES] = wide,
                                   [MAX_BPC] = bits,
                                   [COLOR_FORMAT] = found[COLOR_FORMAT],
                                   [RGB_QUANT_RANGE] = found[RGB_QUANT_RANGE]}};
}

static enum sending send_signal(struct patterns *patterns, const struct aim *aim,
                                struct error *error)
{
    struct pgenerator *generator = (struct pgenerator *)patterns;
    const struct configuration wanted = aim ? needed_for(generator, aim) : generator->found;
    struct phrase changes = {""};
    for (enum key key = 0; key < KEYS; key++)
        if (wanted.of[key] != generator->now.of[key])
            changes = phrase_of(
                "%s%s%s %s%d", changes.text, *changes.text ? ", " : "", keys[key].name,
                aim ? phrase_of("%d to ", generator->now.of[key]).text : "", wanted.of[key]);
    if (!*changes.text)
        return SENDING_ALREADY;
    tell(generator, phrase_of("%s the pattern generator, which restarts: %.190s",
                              aim ? "switching" : "putting back", changes.text)
                        .text);
    /* Nothing may be sent while it restarts, so not even Ctrl-C cuts that short. */
    task_shield(generator->setup.loop);
    const bool ok =
        configure(generator, &wanted, error) ||
        (!aim && connect_anew(generator, error) && configure(generator, &wanted, error));
    task_unshield(generator->setup.loop);
    if (!ok && !aim)
        tell(generator,
             phrase_of("warning: the pattern generator is not put back: %.200s", error->text).text);
    return ok ? SENDING_SWITCHED : SENDING_FAILED;
}

static bool show(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct pgenerator *generator = (struct pgenerator *)patterns;
    /* A bare RECTANGLE is 8 bits to the original, and the configured depth to PGenerator+. */
    const int bits = generator->now.of[MAX_BPC] > 8 ? 10 : 8;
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
    if (generator->now.of[MAX_BPC] && show(patterns, &(struct triple){{0}}, &(struct error){0}))
        send_message(generator, "QUIT");
    link_close(&generator->link);
    free(generator);
}

/* PGenerator+ takes a connection that has asked this for HCFR's, and then guesses at each patch's
 * range. So it gets a connection of its own. */
static bool ask_resolution(struct pgenerator *generator, struct error *error)
{
    struct phrase answer;
    if (!connect_anew(generator, error) ||
        !ask(generator, "CMD:GET_RESOLUTION", "OK:", &answer, error))
        return false;
    send_message(generator, "QUIT");
    char *height = answer.text + strlen("OK:");
    const char *width = cut_at(&height, "x");
    if (height && number_whole("width", width, 1, 100000, &generator->width, error) &&
        number_whole("height", cut_at(&height, " @"), 1, 100000, &generator->height, error))
        return true;
    return fail(error, STATUS_UNEXPECTED, "the pattern generator does not tell its resolution");
}

/* In limited RGB it compresses full-range codes itself, and in limited YCbCr it wants video codes.
 */
static void choose_codes(struct pgenerator *generator)
{
    const int range = generator->found.of[RGB_QUANT_RANGE];
    bool *video = &generator->setup.video_levels;
    if (generator->found.of[COLOR_FORMAT] != FORMAT_RGB) {
        *video = *video || range != RANGE_FULL;
    } else if (*video && range == RANGE_LIMITED) {
        *video = false;
        tell(generator,
             "--video-levels is not used: in limited RGB, the pattern generator makes them itself");
    }
}

struct patterns *pgenerator_open(const struct device_setup *setup, struct error *error)
{
    struct pgenerator *generator = allocate(sizeof *generator);
    *generator = (struct pgenerator){
        {show, close_pgenerator, .send_signal = send_signal}, *setup, LINK_CLOSED};
    bool ok = ask_resolution(generator, error) && connect_anew(generator, error);
    for (enum key key = 0; ok && key < KEYS; key++)
        ok = read_key(generator, key, &generator->found.of[key], error);
    if (!ok) {
        close_pgenerator(&generator->patterns);
        return NULL;
    }
    generator->now = generator->found;
    choose_codes(generator);
    return &generator->patterns;
}
