#include "sim/faults.h"

#include "base/names.h"
#include "base/number.h"
#include "catalog/setting.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum argument {
    TAKES_NOTHING,
    TAKES_SECONDS,
    TAKES_COUNT,
    TAKES_SETTING,
    TAKES_MOMENT,
    TAKES_SPELL
};

static const struct kind {
    const char *name;
    enum argument argument;
    const char *usual, *help;
} kinds[FAULTS] = {
    [FAULT_BYTEWISE] = {"bytewise", TAKES_NOTHING, "", "answers come byte by byte"},
    [FAULT_JOINED] = {"joined", TAKES_NOTHING, "", "ack and reply come in one piece"},
    [FAULT_NOISE] = {"noise", TAKES_NOTHING, "", "noise comes before each answer"},
    [FAULT_STALE] = {"stale", TAKES_NOTHING, "", "the last answer comes again before each new one"},
    [FAULT_LATE] = {"late", TAKES_COUNT, "2", "that frame is answered 3 s late"},
    [FAULT_IGNORE_SECOND] = {"ignore-second", TAKES_NOTHING, "",
                             "only a connection's first command counts"},
    [FAULT_CLOSE_AFTER_FIRST] = {"close-after-first", TAKES_NOTHING, "",
                                 "a connection closes after one command"},
    [FAULT_BUSY] = {"busy", TAKES_COUNT, "3", "that many connections get PJ_NG"},
    [FAULT_RESET_AFTER_CLOSE] = {"reset-after-close", TAKES_SECONDS, "0.5",
                                 "connections are reset that long after a close"},
    [FAULT_HELD] = {"held", TAKES_SECONDS, "3", "another controller has the connection at first"},
    [FAULT_SECOND_RESET] = {"second-reset", TAKES_NOTHING, "",
                            "a second connection is reset, not told PJ_NG"},
    [FAULT_SECOND_MUTE] = {"second-mute", TAKES_NOTHING, "",
                           "a second connection is left with no greeting"},
    [FAULT_SLOW] = {"slow", TAKES_SECONDS, "1.5", "every answer takes that long"},
    [FAULT_SLOW_LENS] = {"slow-lens", TAKES_SECONDS, "25", "a lens memory takes that long"},
    [FAULT_RESET_NO_ACK] = {"reset-no-ack", TAKES_NOTHING, "",
                            "an operation is done, then the link is reset"},
    [FAULT_NO_SIGNAL] = {"no-signal", TAKES_NOTHING, "",
                         "picture and signal settings go unanswered"},
    [FAULT_NO_GREETING] = {"no-greeting", TAKES_NOTHING, "", "it never says PJ_OK"},
    [FAULT_FLOOD] = {"flood", TAKES_NOTHING, "", "endless bytes come in place of an answer"},
    [FAULT_SILENT] = {"silent", TAKES_NOTHING, "", "it greets, and answers nothing"},
    [FAULT_UNPLUG] = {"unplug", TAKES_COUNT, "2", "at that frame the cable is out for 2 s"},
    [FAULT_RESTART] = {"restart", TAKES_COUNT, "2",
                       "at that frame it is gone for 2 s, then in standby"},
    [FAULT_MENU] = {"menu", TAKES_NOTHING, "", "the first table write only closes the menu"},
    [FAULT_IGNORE] = {"ignore", TAKES_SETTING, "contrast",
                      "writes of that setting are acked and ignored"},
    [FAULT_MUTE] = {"mute", TAKES_SETTING, "contrast", "enquiries for that setting go unanswered"},
    [FAULT_DEAF_STOP] = {"deaf-stop", TAKES_SECONDS, "2", "a motor ignores its stop for that long"},
    [FAULT_SHARED] = {"shared", TAKES_SETTING, "contrast",
                      "all modes and banks share that setting"},
    [FAULT_PER_MODE] = {"per-mode", TAKES_SETTING, "gain-red",
                        "each picture mode has its own, and no bank"},
    [FAULT_RANDOM] = {"random", TAKES_COUNT, "1",
                      "one frame in eight meets a fault, from that seed"},
    [FAULT_UNEVEN] = {"uneven", TAKES_SECONDS, "0.09",
                      "answers take about that long, some much longer"},
    [FAULT_STALL] = {"stall", TAKES_SPELL, "2:4", "at WHEN:SECONDS, a frame waits that long"},
    [FAULT_LOST_FRAME] = {"lost-frame", TAKES_MOMENT, "2", "at WHEN, a frame never arrives"},
    [FAULT_LOST_ACK] = {"lost-ack", TAKES_MOMENT, "2",
                        "at WHEN, a frame is carried out unanswered"},
    [FAULT_DEAF] = {"deaf", TAKES_SPELL, "2:10", "at WHEN:SECONDS, it ignores everything"},
    [FAULT_DEAF_PICTURE] = {"deaf-picture", TAKES_SPELL, "2:4",
                            "the same for picture commands only"},
    [FAULT_SIGNAL_DROP] = {"signal-drop", TAKES_SPELL, "2:4",
                           "at WHEN:SECONDS, the signal is gone"},
    [FAULT_MODE_CHANGE] = {"mode-change", TAKES_MOMENT, "2",
                           "at WHEN, signal and mode go to HDR, or back"},
    [FAULT_INSTALLATION_CHANGE] = {"installation-change", TAKES_MOMENT, "2",
                                   "at WHEN, installation mode 1 goes to 2, or back"},
    [FAULT_DEAF_AFTER_MODE] = {"deaf-after-mode", TAKES_SECONDS, "3.5",
                               "it is deaf that long after a change of mode"},
    [FAULT_WEATHER] = {"weather", TAKES_COUNT, "1",
                       "all from uneven to here, mixed from that seed"},
    [FAULT_POWER_TRIES] = {"power-tries", TAKES_COUNT, "3",
                           "power on is taken only at that sending"},
};

static bool add_mishap(struct faults *faults, const struct kind *kind, const char *argument,
                       struct error *error)
{
    struct mishap mishap = {(enum fault)(kind - kinds)};
    struct phrase when = phrase_of("%.*s", (int)strcspn(argument, ":"), argument);
    const char *seconds = strchr(argument, ':');
    int frame = 0;
    if (faults->mishap_count == COUNT_OF(faults->mishaps))
        return fail_usage(error, "at most %zu faults can have a WHEN", COUNT_OF(faults->mishaps));
    if (!seconds != (kind->argument == TAKES_MOMENT))
        return fail_usage(error, "write %s=%s", kind->name, seconds ? "WHEN" : "WHEN:SECONDS");
    if (seconds && !number_seconds(kind->name, seconds + 1, 0, 3600, &mishap.lasts, error))
        return false;
    mishap.on_write = starts_with(when.text, "set-");
    if (strspn(when.text, "0123456789") == strlen(when.text)
            ? !number_whole("the frame", when.text, 1, INT_MAX, &frame, error)
            : !(mishap.setting =
                    setting_find(when.text + (mishap.on_write ? strlen("set-") : 0), error)))
        return false;
    mishap.frame = (size_t)frame;
    faults->mishaps[faults->mishap_count++] = mishap;
    return true;
}

static bool add_one(struct faults *faults, char *text, struct error *error)
{
    char *equals = strchr(text, '=');
    if (equals)
        *equals = '\0';
    const struct kind *kind = NAME_LOOKUP("fault", text, kinds, error);
    if (!kind)
        return false;
    const char *argument = equals ? equals + 1 : kind->usual;
    size_t fault = (size_t)(kind - kinds);
    int count;
    faults->has[fault] = true;
    switch (kind->argument) {
    case TAKES_SECONDS:
        return number_seconds(kind->name, argument, 0, 3600, &faults->time[fault], error);
    case TAKES_MOMENT:
    case TAKES_SPELL:
        return add_mishap(faults, kind, argument, error);
    case TAKES_SETTING:
        return (faults->named[fault] = setting_find(argument, error)) != NULL;
    case TAKES_COUNT:
        if (!number_whole(kind->name, argument, 1, INT_MAX, &count, error))
            return false;
        faults->count[fault] = (size_t)count;
        if (fault == FAULT_RANDOM || fault == FAULT_WEATHER)
            faults->seed = (unsigned)count;
        return true;
    default:
        return !equals || fail_usage(error, "the fault %s takes no argument", kind->name);
    }
}

bool faults_add(struct faults *faults, const char *text, struct error *error)
{
    for (const char *at = text; *at; at += strspn(at, ",")) {
        int length = (int)strcspn(at, ",");
        struct phrase one = phrase_of("%.*s", length, at);
        if (!add_one(faults, one.text, error))
            return false;
        at += length;
    }
    return true;
}

struct faults faults_for_frame(struct faults *faults, size_t frame)
{
    static const enum fault once[] = {FAULT_LATE, FAULT_UNPLUG, FAULT_RESTART};
    static const enum fault passing[] = {FAULT_BYTEWISE, FAULT_JOINED,           FAULT_NOISE,
                                         FAULT_LATE,     FAULT_RESET_NO_ACK,     FAULT_SILENT,
                                         FAULT_UNPLUG,   FAULT_CLOSE_AFTER_FIRST};
    struct faults now = *faults;
    for (size_t i = 0; i < COUNT_OF(once); i++)
        now.has[once[i]] = faults->has[once[i]] && faults->count[once[i]] == frame;
    if (faults->has[FAULT_RANDOM]) {
        size_t pick = (size_t)rand_r(&faults->seed) / 16 % (8 * COUNT_OF(passing));
        if (pick < COUNT_OF(passing))
            now.has[passing[pick]] = true;
    }
    return now;
}

void faults_describe(FILE *out)
{
    for (size_t i = 0; i < FAULTS; i++) {
        const struct kind *kind = &kinds[i];
        struct phrase form = *kind->usual ? phrase_of("%s[=%s]", kind->name, kind->usual)
                                          : phrase_of("%s", kind->name);
        fprintf(out, "  %-24s %s\n", form.text, kind->help);
    }
    fputs("\nWHEN is a frame's number, NAME for the next frame of a setting, or set-NAME for "
          "its\nnext write.\n",
          out);
}
