#include "ui/widgets/label.h"

#include "catalog/setting.h"

struct shown label_polled_value(const struct view *view, const struct setting *setting)
{
    static const struct shown looks[] = {
        [VALUE_UNKNOWN] = {{"?"}, "", STYLE_FAINT, NULL},
        [VALUE_CONFIRMED] = {{""}, "", STYLE_PLAIN, NULL},
        [VALUE_SENT] = {{""}, "»", STYLE_WARNING, NULL},
        [VALUE_STALE] = {{""}, "~", STYLE_FAINT, NULL},
    };
    const struct projector *projector = view->projector;
    const struct reading *reading = projector_reading(projector, setting);
    const struct value *pending = queue_pending(view->queue, setting);
    struct shown shown =
        pending ? (struct shown){.mark = "…", .style = STYLE_WARNING} : looks[reading->certainty];

    if (pending || reading->certainty != VALUE_UNKNOWN) {
        shown.value = pending ? pending : &reading->value;
        shown.text = value_label(shown.value, &projector->identity);
    }
    return shown;
}

struct shown label_value(const struct view *view, const struct setting *setting)
{
    if (!setting_has(setting, TRAIT_BASIC))
        wanted_add(&view->needs->shown, setting);
    return label_polled_value(view, setting);
}

struct phrase label_silence(const struct view *view, const struct setting *setting)
{
    const char *values;
    const struct setting *other = setting_silenced_by(setting, view->identity, &values);
    const struct shown state = other ? label_value(view, other) : (struct shown){.value = NULL};
    if (!state.value || !has_word(values, value_text(state.value, view->identity).text))
        return (struct phrase){""};
    return phrase_of("not while %s is %s", label_of(other->name).text, state.text.text);
}
