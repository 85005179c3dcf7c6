#include "catalog/meaning.h"

#include "protocol/frame.h"

#include <stdlib.h>
#include <string.h>

static const struct key *key_of(const struct identity *identity, const struct bytes *request)
{
    struct bytes data = frame_data(request, 4);
    const char *digits = (const char *)data.data;
    if (request->data[0] != HEADER_OPERATION || data.length != 2 ||
        strspn(digits, "0123456789ABCDEF") != 2 ||
        !(frame_has_code(request, "RC73") || frame_has_code(request, "RC63")))
        return NULL;
    return key_by_code(identity, (uint8_t)strtoul(digits, NULL, 16));
}

struct subject meaning_subject(const struct identity *identity, const struct bytes *request)
{
    struct subject subject = {.key = key_of(identity, request)};
    int best = -1;
    /* Codes can be shared between series, so the model's own row wins. */
    for (size_t i = 0; !subject.key && i < catalog_setting_count; i++) {
        const struct setting *row = &catalog_settings[i];
        int support = (int)row_support(row, identity, row->writable ? ACCESS_WRITE : ACCESS_READ);
        if (frame_has_code(request, row->code) && support > best) {
            best = support;
            subject.value = (struct value){row, frame_data(request, strlen(row->code))};
        }
    }
    return subject;
}

static struct phrase letters(const struct bytes *frame)
{
    struct bytes body = frame_data(frame, 0);
    return phrase_of_bytes(body.data, body.length);
}

struct phrase meaning_of_request(const struct identity *identity, const struct bytes *request)
{
    if (frame_is_null(request))
        return phrase_of("null command");
    struct subject subject = meaning_subject(identity, request);
    const struct setting *row = subject.value.row;
    bool enquiry = request->data[0] == HEADER_ENQUIRY;
    if (subject.key)
        return phrase_of("press %s%s", subject.key->name,
                         frame_has_code(request, "RC63") ? " (remote code b)" : "");
    if (!row || (enquiry && subject.value.data.length))
        return phrase_of("unknown %s %s", enquiry ? "enquiry" : "operation", letters(request).text);
    if (enquiry)
        return phrase_of("get %s", row->name);
    if (row->type == TYPE_TABLE)
        return phrase_of("write %s", row->name);
    struct phrase value = value_text(&subject.value, identity);
    return phrase_of("set %s%s%s", row->name, *value.text ? " " : "", value.text);
}

struct phrase meaning_of_answer(const struct identity *identity, const struct bytes *request,
                                const struct bytes *answer)
{
    struct value value = meaning_subject(identity, request).value;
    bool framed = answer->length >= FRAME_MIN && answer->length <= FRAME_MAX &&
                  frame_is_header(answer->data[0]) && answer->data[1] == 0x89;
    bool ours = !framed || memcmp(answer->data + FRAME_BODY, request->data + FRAME_BODY, 2) == 0;
    if (framed && answer->length == FRAME_MIN && answer->data[0] == HEADER_ACK) {
        if (ours || frame_is_null(answer))
            return phrase_of("ack");
        return phrase_of("ack of %s", letters(answer).text);
    }
    if (!value.row || !ours)
        return framed ? phrase_of("reply %s", letters(answer).text) : phrase_of("data");
    value.data = framed ? frame_data(answer, 2) : *answer;
    return phrase_of("%s is %s", value.row->name, value_text(&value, identity).text);
}
