#include "ui/widgets/label.h"

#include "catalog/rule.h"
#include "catalog/setting.h"

#include <ctype.h>
#include <string.h>

static struct phrase word_label(const char *word, bool first)
{
    static const char capitals[] =
        "hdr hdr10 hdr10+ hdr1 hdr2 hdr3 hlg sdr thx isf pc pq rgb yuv dci bt 2d 3d 4k 2k 8k "
        "ll hl bl cms cll fall mac dsc smpte st ok cec cti bnr mnr rnr nr mpc a b c d h v hdmi";
    static const char *const spelled[][2] = {
        {"hdmi1", "HDMI 1"}, {"hdmi2", "HDMI 2"}, {"ycbcr", "YCbCr"}, {"srgb", "sRGB"}};
    struct phrase label = phrase_of("%s", word);
    for (size_t i = 0; i < COUNT_OF(spelled); i++)
        if (strcmp(word, spelled[i][0]) == 0)
            return phrase_of("%s", spelled[i][1]);
    bool whole =
        has_word(capitals, word) || (isdigit((unsigned char)*word) && ends_with(word, "00k"));
    for (char *at = label.text; *at && (whole || (first && at == label.text)); at++)
        *at = (char)toupper((unsigned char)*at);
    return label;
}

struct phrase label_of(const char *name)
{
    if (strcmp(name, "color-temp-correction") == 0) /* to fit beside its value */
        return phrase_of("Temp correction");
    if (starts_with(name, "bt-") && isdigit((unsigned char)name[3]))
        return phrase_of("BT.%s", name + 3);
    if (*name == '-' || has_word("e-shift s-video", name))
        return word_label(name, true);
    struct phrase label = {""};
    for (const char *at = name; *at; at += strspn(at, "-")) {
        int length = (int)strcspn(at, "-");
        label = phrase_of("%s%s%s", label.text, at == name ? "" : " ",
                          word_label(phrase_of("%.*s", length, at).text, at == name).text);
        at += length;
    }
    return label;
}

struct phrase label_on_model(const char *name, const struct identity *identity)
{
    const char *own = rule_value(RULE_LABEL, name, identity);
    return own ? phrase_of("%s", own) : label_of(name);
}

static struct phrase value_label(const struct value *value, const struct identity *identity)
{
    const struct setting *row = value->row;
    struct phrase text = value_text(value, identity);
    int number;
    int firmware = setting_is(row, "firmware") ? firmware_version(&value->data) : 0;
    if (firmware)
        return firmware_text(firmware);
    if (value_choice(value, identity))
        return label_of(text.text);
    if (!value_number(value, &number))
        return text;
    return phrase_of("%s%s%s%s", number > 0 && row->low < 0 ? "+" : "", text.text,
                     *row->unit && *row->unit != '%' ? " " : "", row->unit);
}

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
