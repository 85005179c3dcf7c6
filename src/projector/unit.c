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
    enum read_result result = projector_read(projector, setting, HOW_SURELY, &value, error);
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

struct unit unit_of(const struct projector *projector)
{
    return (struct unit){word_of(projector->identity.code),
                         *projector->knowledge->mac ? phrase_of("%s", projector->knowledge->mac)
                                                    : mac_as_read(projector),
                         word_of(target_location(session_target(projector->session)).text)};
}

bool unit_is_same(const struct unit *a, const struct unit *b)
{
    return strcmp(a->model.text, b->model.text) == 0 &&
           (*a->mac.text && *b->mac.text ? strcmp(a->mac.text, b->mac.text)
                                         : strcmp(a->location.text, b->location.text)) == 0;
}

struct phrase unit_key(const struct projector *projector)
{
    const struct unit unit = unit_of(projector);
    const struct identity *identity = &projector->identity;
    return phrase_of("%s-%s",
                     identity->acquaintance == MODEL_KNOWN ? identity->model->names[0]
                                                           : unit.model.text,
                     *unit.mac.text ? unit.mac.text : unit.location.text);
}

struct phrase unit_name(const struct projector *projector)
{
    const struct phrase label = word_of(session_target(projector->session)->label.text),
                        key = unit_key(projector);
    return strstr(key.text, label.text) ? key : phrase_of("%s-%s", label.text, key.text);
}
