#include "projector/passing.h"

#include "catalog/meaning.h"
#include "projector/inside.h"

static bool is_enquiry(const struct bytes *frame)
{
    return frame->data[0] == HEADER_ENQUIRY;
}

struct request passing_request(const struct projector *projector, const struct bytes *frame,
                               struct bytes *stop)
{
    const struct value subject = meaning_subject(&projector->identity, frame).value;
    const struct setting *row = subject.row;
    struct request request = {.expect = is_enquiry(frame) ? EXPECT_REPLY : EXPECT_ACK};
    if (row && is_enquiry(frame) && !subject.data.length)
        request = projector_enquiry(row);
    if (row && !is_enquiry(frame))
        request.slow = row->slow;
    if (row && !is_enquiry(frame) && row->type == TYPE_MOTOR && subject.data.length == 1 &&
        subject.data.data[0] == '1') {
        *stop = *frame;
        stop->data[stop->length - 2] = '0';
        request.stop = stop;
    }
    request.frame = *frame;
    return request;
}

bool passing_is_key_or_step(const struct projector *projector, const struct bytes *frame)
{
    const struct value subject = meaning_subject(&projector->identity, frame).value;
    const struct choice *choice = subject.row ? value_choice(&subject, &projector->identity) : NULL;
    return !is_enquiry(frame) &&
           ((frame->data[FRAME_BODY] == 'R' && frame->data[FRAME_BODY + 1] == 'C') ||
            (subject.row && setting_has(subject.row, TRAIT_ONCE)) ||
            (choice && choice_is_relative(choice)));
}

size_t passing_table_size(const struct projector *projector, const struct bytes *frame)
{
    const struct value subject = meaning_subject(&projector->identity, frame).value;
    return !is_enquiry(frame) && subject.row && subject.row->type == TYPE_TABLE &&
                   !subject.data.length
               ? subject.row->size
               : 0;
}

static void learn_of_operation(struct projector *projector, const struct subject *subject)
{
    const char *suffix;
    const struct setting *changed =
        subject->key ? key_setting(subject->key, &suffix) : subject->value.row;
    /* So that a job sees it even if the place is changed and changed back between two looks. */
    if (subject->value.row && changed->is_selector &&
        value_is_known(&subject->value, &projector->identity) &&
        projector_row(projector, changed->first) == changed)
        projector_learn(projector, &subject->value, VALUE_SENT);
    if (changed)
        projector_doubt(projector, changed->first);
}

enum exchange_result passing_exchange(struct projector *projector, const struct request *request,
                                      struct answer *answer)
{
    struct error ignored;
    const usec own_ack = projector->knowledge->last_ack;
    const enum exchange_result result = projector_exchange(projector, request, answer, &ignored);
    projector->knowledge->last_ack = own_ack;
    struct subject subject = meaning_subject(&projector->identity, &request->frame);
    if (!is_enquiry(&request->frame) && answer->sent)
        learn_of_operation(projector, &subject);
    subject.value.data = answer->data;
    if (result == EXCHANGE_ANSWERED && is_enquiry(&request->frame) && subject.value.row &&
        setting_is(subject.value.row, "power") && value_has_shape(&subject.value))
        projector_learn(projector, &subject.value, VALUE_CONFIRMED);
    return result;
}
