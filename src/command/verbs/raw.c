/* raw, and raw --explain. */
#include "catalog/meaning.h"
#include "command/verb.h"
#include "projector/passing.h"
#include "projector/write.h"
#include "protocol/notation.h"

#include <stdlib.h>
#include <string.h>

static void say_hex(struct call *call, const struct bytes *bytes)
{
    struct text hex = {0};
    notation_write(&hex, NOTATION_HEX, bytes);
    say(call->context, "%s", hex.data);
    text_free(&hex);
}

/* The same data can mean different things, so with no model given each meaning is told. */
static bool explain_by_series(struct call *call, const struct bytes *frame)
{
    struct phrase meanings[64], series[64];
    size_t count = 0;
    for (size_t i = 0; i < catalog_model_count; i++) {
        const struct identity identity = identity_of(&catalog_models[i]);
        struct subject subject = meaning_subject(&identity, frame);
        const struct setting *row = subject.value.row;
        struct phrase meaning = meaning_of_request(&identity, frame);
        enum support support =
            row           ? row_support(row, &identity, row->writable ? ACCESS_WRITE : ACCESS_READ)
            : subject.key ? key_support(subject.key, &identity)
                          : UNSUPPORTED;
        if (support != SUPPORTED || strstr(meaning.text, "unknown"))
            continue;
        size_t at = 0;
        while (at < count && strcmp(meanings[at].text, meaning.text) != 0)
            at++;
        if (at == count) {
            meanings[count] = meaning;
            series[count++] = phrase_of("%s", "");
        }
        if (!has_word(series[at].text, identity.model->series))
            series[at] = phrase_of("%s %s", series[at].text, identity.model->series);
    }
    for (size_t i = 0; i < count; i++)
        say(call->context, "%s%s%s", meanings[i].text, count > 1 ? "  # on" : "",
            count > 1 ? series[i].text : "");
    return count > 0;
}

static bool explain(struct call *call, const struct bytes *frame)
{
    const struct identity *identity = call->identity;
    const char *danger = frame_danger(frame);
    if (frame->data[0] == HEADER_ACK || frame->data[0] == HEADER_REPLY) {
        struct bytes enquiry = frame_answer(HEADER_ENQUIRY, frame, NULL);
        bool ack = frame->data[0] == HEADER_ACK && frame->length == FRAME_MIN;
        say(call->context, "from the projector: %s%s%s",
            meaning_of_answer(identity, &enquiry, frame).text, ack ? " of " : "",
            ack ? phrase_of_bytes(frame->data + FRAME_BODY, 2).text : "");
        return true;
    }
    if (danger) {
        say(call->context, "dangerous: %s", danger);
        return true;
    }
    if (!identity->model && explain_by_series(call, frame))
        return true;
    struct subject subject = meaning_subject(identity, frame);
    const struct setting *row = subject.value.row;
    struct phrase meaning = meaning_of_request(identity, frame);
    bool enquiry = frame->data[0] == HEADER_ENQUIRY;
    if (strstr(meaning.text, "unknown") && !(row && row->type == TYPE_NAME))
        return fail_usage(call->error, "the frame is well formed, but not in the catalogue: %s",
                          meaning.text);
    enum support support = row ? row_support(row, identity, enquiry ? ACCESS_READ : ACCESS_WRITE)
                           : subject.key ? key_support(subject.key, identity)
                                         : SUPPORTED;
    say(call->context, "%s%s", meaning.text,
        support == SUPPORTED
            ? ""
            : phrase_of("  # %s on the %s", support_name(support), identity_label(identity).text)
                  .text);
    return true;
}

static bool send_frame(struct call *call, const struct bytes *frame)
{
    const struct setting *row = meaning_subject(call->identity, frame).value.row;
    struct bytes stop;
    struct answer answer;
    const struct request request = passing_request(call->projector, frame, &stop);
    if (request.expect == EXPECT_ACK) {
        const bool passes = meaning_subject(call->identity, frame).key || frame_is_null(frame) ||
                            (row && row->type == TYPE_MOTOR && !request.stop);
        if (!passes && !context_await_jobs(call->context, call->error))
            return false;
        bool acked = write_frame(call->projector, &request, row ? row->first : NULL, call->error);
        if (!acked && request.stop)
            session_stop_motor(call->projector->session, call->error);
        if (!acked)
            return false;
    } else if (projector_ask(call->projector, &request, &answer, call->error) != READ_VALUE) {
        return false;
    }

    struct bytes ack = frame_answer(HEADER_ACK, frame, NULL);
    say_hex(call, &ack);
    if (request.expect != EXPECT_ACK)
        say_hex(call, &answer.reply);
    if (!request.stop)
        return true;
    notice(call->context,
           "a motor is not left running, so it is stopped again; \"lens move\" runs one");
    return session_stop_motor(call->projector->session, call->error);
}

bool verb_raw(struct call *call)
{
    struct bytes frame;
    char *text = call_rest(call, 0);
    bool whole =
        notation_read(text, &frame, call->error) && notation_check_frame(&frame, call->error);
    free(text);
    if (!whole)
        return false;
    if (call->options[OPT_EXPLAIN])
        return call_is_check(call, NEEDS_NOTHING) || explain(call, &frame);

    const struct setting *row = meaning_subject(call->identity, &frame).value.row;
    bool operation = frame.data[0] == HEADER_OPERATION;
    const char *danger = frame_danger(&frame);
    if (operation && row && row->type == TYPE_TABLE)
        danger = "the start of a table write, after which anything sent is taken for the table";
    if (!operation && frame.data[0] != HEADER_ENQUIRY)
        return fail_usage(call->error, "only the projector sends header %02X; ours are 21 and 3F",
                          frame.data[0]);
    if (danger && !call->force)
        return fail_usage(call->error, "that is %s (--force sends it anyway)", danger);
    if (danger ||
        (operation && row && (setting_has(row, TRAIT_ASK) || frame_has_code(&frame, "PW0"))))
        call_asks(call, "Send \"%s\"?", meaning_of_request(call->identity, &frame).text);
    return call_is_check(call, NEEDS_LINK) || send_frame(call, &frame);
}
