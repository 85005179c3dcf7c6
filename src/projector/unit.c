#include "projector/unit.h"

#include "projector/inside.h"

#include <ctype.h>
#include <string.h>

/* Safe in a file's name. Of a long text, the end says most. */
static struct phrase word_of(const char *text)
{
    enum { LONGEST = 40 };
    struct phrase word = {""};
    size_t length = 0;
    for (const char *at = text + strlen(text) - LESSER(strlen(text), LONGEST); *at; at++) {
        if ((isalnum((unsigned char)*at) && (unsigned char)*at < 128) || (length && *at == '.'))
            word.text[length++] = *at;
        else if (length && word.text[length - 1] != '-')
            word.text[length++] = '-';
    }
    return word;
}

static struct phrase mac_as_read(const struct projector *projector)
{
    const struct value *value = &projector_reading(projector, setting_named("mac-address"))->value;
    return phrase_of("%.15s",
                     value->row ? word_of(value_text(value, &projector->identity).text).text : "");
}

static bool read_mac(struct projector *projector, struct error *error)
{
    const struct setting *setting = setting_named("mac-address");
    struct value value;
    struct error trouble;
    /* In standby it would be silent, and whoever asks would wait for nothing. */
    if (!projector_can_read(projector, setting) ||
        (!projector_is(projector, "power", "on") && !projector_require_on(projector, &trouble)))
        return true;
    enum read_result result = projector_read(projector, setting, HOW_SURELY, &value, &trouble);
    if (result == READ_LOST)
        *error = trouble;
    if (result != READ_VALUE)
        return result == READ_ABSENT;
    const struct phrase mac = mac_as_read(projector);
    if (*projector->knowledge->mac && strcmp(projector->knowledge->mac, mac.text) != 0)
        projector_forget(projector);
    memcpy(projector->knowledge->mac, mac.text, sizeof projector->knowledge->mac);
    return true;
}

bool unit_recognise(struct projector *projector, struct error *error)
{
    const struct session_status *status = session_status(projector->session);
    struct knowledge *knowledge = projector->knowledge;
    if (knowledge->recognised_at && knowledge->recognised_at == status->reconnects)
        return true;
    if (!knowledge->model_given && knowledge->model_told_at != status->reconnects + 1 &&
        !projector_ask_model(projector, HOW_SURELY, error))
        return false;
    if (!read_mac(projector, error))
        return false;
    bool complete = *knowledge->mac || projector_is(projector, "power", "on") ||
                    !projector_can_read(projector, setting_named("mac-address"));
    knowledge->recognised_at = complete ? status->reconnects : 0;
    return true;
}

bool unit_check_again(struct projector *projector, struct error *error)
{
    const unsigned first = projector->knowledge->first_answered_at;
    return !first || first == session_status(projector->session)->reconnects ||
           unit_recognise(projector, error);
}

static struct phrase mac_of(const struct projector *projector)
{
    return *projector->knowledge->mac ? phrase_of("%s", projector->knowledge->mac)
                                      : mac_as_read(projector);
}

static struct phrase spelled_location(const struct projector *projector)
{
    return word_of(target_location(session_target(projector->session)).text);
}

struct unit unit_of(const struct projector *projector)
{
    return (struct unit){word_of(projector->identity.code), mac_of(projector),
                         phrase_of("%s %s", spelled_location(projector).text,
                                   word_of(session_location(projector->session).text).text)};
}

struct phrase unit_key(const struct projector *projector)
{
    const struct identity *identity = &projector->identity;
    return phrase_of("%s-%s",
                     identity->acquaintance == MODEL_KNOWN ? identity->model->names[0]
                                                           : word_of(identity->code).text,
                     *mac_of(projector).text ? mac_of(projector).text
                                             : spelled_location(projector).text);
}

struct phrase unit_name(const struct projector *projector)
{
    const struct phrase label = word_of(session_target(projector->session)->label.text),
                        key = unit_key(projector);
    return strstr(key.text, label.text) ? key : phrase_of("%s-%s", label.text, key.text);
}
