#include "catalog/label.h"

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

struct phrase value_label(const struct value *value, const struct identity *identity)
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
