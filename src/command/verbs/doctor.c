/* doctor. It sends only the null command and enquiries, and empties the cache. */
#include "command/verb.h"

#include <stdlib.h>
#include <string.h>

enum { TRIPS = 5 };

static void pass(struct call *call, const char *step, const char *finding)
{
    say(call->context, "ok    %-24s %s", step, finding);
}

/* The error names the address, so a report has only the advice. */
static bool flunk(struct call *call, const char *step, const char *advice)
{
    if (call->error->status == STATUS_CANCELLED)
        return false;
    say(call->context, "FAIL  %-24s %s", step, call->options[OPT_REPORT] ? "" : call->error->text);
    for (const char *at = advice; *at; at += strcspn(at, "\n") + 1)
        say(call->context, "      - %.*s", (int)strcspn(at, "\n"), at);
    return fail(call->error, call->error->status, "the %s step failed", step);
}

#define ANOTHER_CONTROLLER                                                                       \
    "Is another controller connected? The projector takes one at a time; \"dila serve\" shares " \
    "it.\n"
#define ECO_MODE "In eco mode it may not answer in standby: switch it on by hand.\n"
#define LX_MODEL "An LX model speaks another protocol, and cannot be used.\n"

static const char *reach_advice(enum link_kind kind)
{
    if (kind == LINK_SERIAL)
        return "Is the adapter plugged in? \"dila list ports\" shows what there is.\n"
               "Are you in the dialout group, and is no other program using the port?\n";
    if (kind == LINK_BRIDGE)
        return "Check the bridge's address and port, and that nobody else is connected to it.\n";
    return "Check the cable, and the address in the Network menu (192.168.0.2 when new).\n"
           "On the X3 and X30 series, Function > Communication Terminal must be LAN.\n" ECO_MODE
               ANOTHER_CONTROLLER;
}

static const char *silence_advice(const struct target *target)
{
    if (target->greets)
        return ECO_MODE "Its network side can lock up: unplug it from the mains for a minute.\n";
    return "The cable must be a null-modem one: pins 2 and 3 crossed, 5 straight.\n"
           "The line is 19200 baud, 8N1, no flow control; a bridge must be set so, in raw mode.\n"
           "On the X3 and X30 series, Function > Communication Terminal must be RS-232C.\n" ECO_MODE
               LX_MODEL;
}

static bool check_connection(struct call *call)
{
    static const char *const forms[] = {"accepted, as SHA-256", "accepted, plain",
                                        "accepted, plain in 16 bytes", "none needed"};
    static const char *const rebuffs[] = {
        [REBUFF_REFUSED] = "by a refusal: one of the three ways of a projector that has a "
                           "controller; or it is off",
        [REBUFF_BUSY] = "with PJ_NG: one of the three ways of a projector that has a controller, "
                        "and a sure sign",
        [REBUFF_NO_GREETING] = "with no greeting: one of the three ways of a projector that has a "
                               "controller; or it is none"};
    struct session *session = call->projector->session;
    const struct session_status *status = session_status(session);
    const struct target *target = session_target(session);
    bool connected = session_connect(session, call->error);
    if (!connected && status->rebuff && target->kind == LINK_LAN)
        say(call->context, "note  %-24s %s", "turned away", rebuffs[status->rebuff]);
    if (!connected && status->stage == STAGE_REACH)
        return flunk(call, "reach", reach_advice(target->kind));
    pass(call, "reach",
         phrase_of("%s %s", link_kind_name(target->kind),
                   call->options[OPT_REPORT] ? "" : target->label.text)
             .text);
    if (!connected && status->stage == STAGE_GREETING)
        return flunk(call, "greeting",
                     ANOTHER_CONTROLLER LX_MODEL
                     "A serial-over-TCP box does not greet: use bridge://HOST:PORT.\n");
    if (connected && status->through_dila) {
        pass(call, "shared", "through another dila, which holds the link");
        return true;
    }
    pass(call, "greeting", target->greets ? "PJ_OK" : "none on this link");
    if (!connected)
        return flunk(call, "password",
                     "The password is in the projector's Network menu.\n"
                     "Give it in DILA_PASSWORD, in the profile, or at the prompt.\n");
    pass(call, "password", target->greets ? forms[status->password_form] : "none on this link");
    return true;
}

static int by_size(const void *a, const void *b)
{
    return (*(const usec *)a > *(const usec *)b) - (*(const usec *)a < *(const usec *)b);
}

static bool check_answers(struct call *call)
{
    struct projector *projector = call->projector;
    const struct target *target = session_target(projector->session);
    struct request request = {.frame = frame_null()};
    struct answer answer;
    struct value value;
    if (projector_ask(projector, &request, &answer, call->error) != READ_VALUE)
        return flunk(call, "null command", silence_advice(target));
    pass(call, "null command", "acked");
    if (projector_read(projector, setting_named("model"), HOW_SURELY, &value, call->error) !=
            READ_VALUE ||
        !projector_identify(projector, HOW_SURELY, call->error))
        return flunk(call, "model", silence_advice(target));
    pass(call, "model", value_text(&value, call->identity).text);
    if (projector_read(projector, setting_named("power"), HOW_SURELY, &value, call->error) !=
        READ_VALUE)
        return flunk(call, "power", silence_advice(target));
    pass(call, "power", value_text(&value, call->identity).text);
    bool single = session_status(projector->session)->capacity == CAPACITY_ONE;
    pass(call, "commands per connection", single ? "one" : "many");

    usec trips[TRIPS];
    request = projector_enquiry(setting_named("power"));
    for (size_t i = 0; i < TRIPS; i++) {
        if (projector_ask(projector, &request, &answer, call->error) != READ_VALUE)
            return flunk(call, "round-trip time",
                         "It stopped answering. If it needs pauses, try --gap 200.\n");
        trips[i] = answer.took;
    }
    qsort(trips, TRIPS, sizeof *trips, by_size);
    pass(call, "round-trip time",
         phrase_of("%.0f ms (median of %d; slowest %.0f ms)", in_seconds(trips[TRIPS / 2]) * 1000,
                   TRIPS, in_seconds(trips[TRIPS - 1]) * 1000)
             .text);
    return true;
}

static bool report_row(struct call *call, const struct setting *row)
{
    struct request request = projector_enquiry(row);
    struct answer answer;
    struct phrase finding = phrase_of("no answer");
    request.silence_likely = true;
    call->context->progress.work = phrase_of("asking for %s", row->name);
    enum read_result result = projector_ask(call->projector, &request, &answer, call->error);
    if (result == READ_ABSENT && row_support(row, call->identity, ACCESS_READ) != UNSUPPORTED)
        result = projector_ask(call->projector, &request, &answer, call->error);
    if (result == READ_VALUE) {
        struct value value = {row, answer.data};
        /* Names are the owner's own words. */
        if (setting_has(row, TRAIT_PRIVATE) || row->type == TYPE_NAME || row->type == TYPE_TABLE)
            finding = phrase_of("answered, %zu bytes", answer.data.length);
        else
            finding =
                phrase_of("\"%s\" = %s", phrase_of_bytes(answer.data.data, answer.data.length).text,
                          value_text(&value, call->identity).text);
    } else if (result == READ_LOST) {
        return flunk(call, "report", "It stopped answering. If it needs pauses, try --gap 200.\n");
    }
    say(call->context, "%-28s %-4s %-11s %s", row->name, row->code,
        support_name(row_support(row, call->identity, ACCESS_READ)), finding.text);
    return true;
}

bool verb_doctor(struct call *call)
{
    if (call_is_check(call, NEEDS_LINK))
        return true;
    projector_forget_unanswered(call->projector);
    if (call->options[OPT_REPORT])
        say(call->context, "dila " PACKAGE_VERSION " report");
    if (!check_connection(call) || !check_answers(call))
        return false;
    if (!call->options[OPT_REPORT])
        return true;
    /* Heavy asking while it starts or stops can lock it up, and in standby it would tell nothing.
     */
    bool on = projector_is(call->projector, "power", "on");
    say(call->context, "%s",
        on ? ""
           : "\nThe projector is not on. For a full report, switch it on and give it a signal.");
    for (size_t i = 0; i < catalog_setting_count; i++) {
        const struct setting *row = &catalog_settings[i];
        bool wakeful = setting_is(row, "power") || setting_is(row, "model");
        if ((row->readable || row->read_on) && (on || wakeful) && !report_row(call, row))
            return false;
    }
    return true;
}
