#include "ui/handset.h"

#include "projector/write.h"
#include "ui/panels/panel.h"

#include <string.h>

#define AFTERGLOW MS(700)

enum { ROWS = 18, DIVIDER_ROW = 11 };

/* A button shows the first of its faces that the model has. */
struct face {
    const char *label, *verb, *name, *value;
    const char *command;
};

#define PRESS(label, key)                       \
    {                                           \
        label, "press", key, NULL, "press " key \
    }
#define STEP(label, name)                       \
    {                                           \
        label, "step", name, NULL, "step " name \
    }
#define SET(label, name, value)                          \
    {                                                    \
        label, "set", name, value, "set " name " " value \
    }
#define MODE(label, value) SET(label, "picture-mode", value)

/* clang-format off */
static const struct button {
    const char *name;
    int row, column, width;
    struct face faces[4];
} buttons[] = {
    {"standby",    1,  1, 11, {SET("Standby", "power", "standby")}},
    {"on",         1, 14, 11, {SET("On", "power", "on")}},
    {"hdmi1",      3,  1, 11, {SET("HDMI 1", "input", "hdmi1")}},
    {"hdmi2",      3, 14, 11, {SET("HDMI 2", "input", "hdmi2")}},
    {"component",  4,  1, 11, {SET("Comp.", "input", "component")}},
    {"anamorphic", 4, 14, 11, {PRESS("Anamo", "anamorphic-cycle")}},
    {"lens",       6,  1,  8, {PRESS("Lens", "lens-control")}},
    {"aperture",   6, 10,  6, {PRESS("Ap", "aperture-adjust")}},
    {"memory",     6, 17,  8, {PRESS("Mem", "lens-memory-cycle")}},
    {"hide",       8,  1,  8, {PRESS("Hide", "hide")}},
    {"up",         8, 11,  5, {PRESS("▲", "up")}},
    {"info",       8, 17,  8, {PRESS("Info", "info")}},
    {"left",       9,  5,  5, {PRESS("◀", "left")}},
    {"ok",         9, 11,  5, {PRESS("OK", "ok")}},
    {"right",      9, 17,  5, {PRESS("▶", "right")}},
    {"menu",      10,  1,  8, {PRESS("Menu", "menu")}},
    {"down",      10, 11,  5, {PRESS("▼", "down")}},
    {"back",      10, 17,  8, {PRESS("Back", "back")}},
    {"film",      13,  1, 11, {MODE("Film", "film"), MODE("Cine. 1", "cinema-1"), MODE("Filmmkr", "filmmaker-mode")}},
    {"cinema",    13, 14, 11, {MODE("Cinema", "cinema"), MODE("Cine. 2", "cinema-2")}},
    {"animation", 14,  1, 11, {MODE("Anime", "animation"), MODE("Cine. 3", "cinema-3"), MODE("F.Adapt", "frame-adapt-hdr")}},
    {"natural",   14, 14, 11, {MODE("Natural", "natural")}},
    {"stage",     15,  1,  9, {MODE("Stage", "stage"), MODE("HDR10", "hdr10"), MODE("HDR", "hdr"), MODE("Vivid", "vivid")}},
    {"3d",        15, 10,  7, {MODE("3D", "3d"), MODE("Dyn", "dynamic"), MODE("HLG", "hlg"), MODE("THX", "thx")}},
    {"user",      15, 17,  8, {PRESS("User", "user-cycle"), MODE("User", "user-1"), MODE("SDR1", "sdr-1")}},
    {"gamma",     17,  1, 11, {PRESS("Gamma", "gamma-cycle")}},
    {"color-temp", 17, 13, 12, {PRESS("Color T.", "color-temp-cycle")}},
    {"profile",   18,  1, 11, {PRESS("Profile", "color-profile-cycle"), STEP("Profile", "color-profile")}},
    {"adjust",    18, 13, 12, {PRESS("Pic.Adj.", "picture-adjust-menu")}},
};
/* clang-format on */
_Static_assert(COUNT_OF(buttons) <= BUTTONS_MAX, "struct handset has a face for each button");

static bool fits(const struct face *face, const struct identity *identity)
{
    struct value value;
    struct error error;
    if (strcmp(face->verb, "press") == 0)
        return key_support(key_find(face->name, NULL), identity) >=
               (identity->acquaintance == MODEL_KNOWN ? SUPPORTED : UNVERIFIED);
    const struct setting *setting = setting_named(face->name);
    return face->value ? write_check(identity, setting, face->value, HOW_SURELY, &value, &error)
                       : setting_presence(setting, identity) != UNSUPPORTED;
}

static const struct face *face_of(struct ui *ui, const struct button *button)
{
    const struct identity *identity = &ui->context.projector->identity;
    struct handset *handset = &ui->handset;
    if (!handset->faces[0] || strcmp(handset->resolved_for.text, identity->code) != 0) {
        handset->resolved_for = phrase_of("%s", identity->code);
        for (size_t i = 0; i < COUNT_OF(buttons); i++) {
            handset->faces[i] = NULL;
            for (size_t j = COUNT_OF(buttons[i].faces); j--;)
                if (buttons[i].faces[j].label && fits(&buttons[i].faces[j], identity))
                    handset->faces[i] = &buttons[i].faces[j];
        }
    }
    return handset->faces[button - buttons];
}

const char *handset_command(struct ui *ui, const char *name)
{
    for (const struct button *button = buttons; button < buttons + COUNT_OF(buttons); button++)
        if (strcmp(button->name, name) == 0 && face_of(ui, button))
            return face_of(ui, button)->command;
    return NULL;
}

const struct button *handset_button_for(struct ui *ui, const char *command)
{
    for (const struct button *button = buttons; button < buttons + COUNT_OF(buttons); button++)
        if (face_of(ui, button) && strcmp(face_of(ui, button)->command, command) == 0)
            return button;
    return NULL;
}

void handset_light(struct ui *ui, const struct button *button, enum tone tone)
{
    if (!button)
        return;
    ui->handset.lit = button;
    ui->handset.tone = tone;
    ui->handset.until = loop_now(ui->loop) + AFTERGLOW;
}

struct phrase handset_names(void)
{
    struct phrase names = {""};
    for (size_t i = 0; i < COUNT_OF(buttons); i++)
        names = phrase_of("%s%s%s", names.text, i ? " " : "", buttons[i].name);
    return names;
}

static bool is_lit(struct ui *ui, const struct button *button)
{
    const struct handset *handset = &ui->handset;
    if (handset->lit != button)
        return false;
    if (handset->tone == TONE_PLAIN)
        return ui->queue.running || ui->queue.waiting;
    if (loop_now(ui->loop) >= handset->until)
        return false;
    ui_repaint_at(ui, handset->until);
    return true;
}

static void draw_button(struct ui *ui, struct canvas canvas, const struct button *button,
                        const struct face *face)
{
    static const char *const closers[] = {[TONE_PLAIN] = "]", [TONE_GOOD] = "✓", [TONE_BAD] = "✗"};
    const char *panel = panels[ui->panel]->name;
    int code = keymap_key_for(&ui->keymap, panel, face->command);
    if (!code)
        code = keymap_key_for(&ui->keymap, panel, phrase_of("button %s", button->name).text);
    bool lit = is_lit(ui, button), obvious = (code >= K_UP && code <= K_LEFT) || code == K_ENTER;
    struct canvas area = canvas_part(canvas, button->row - 1, button->column, 1, button->width);
    struct canvas inside = canvas_part(area, 0, 1, 1, button->width - 2);
    /* A button that no key reaches from this panel can still be clicked. */
    enum style text = lit    ? STYLE_LIT
                      : code ? STYLE_PLAIN
                             : STYLE_FAINT,
               edge = lit ? STYLE_LIT : STYLE_FRAME;
    draw(area, 0, 0, edge, "[");
    draw(inside, 0, 0, text, "%*s", inside.width, "");
    if (code && !obvious)
        draw(inside, 0,
             draw(inside, 0, 0, lit ? STYLE_LIT : STYLE_KEY, "%s", key_code_cap(code).text), text,
             "%s%s", text_width(face->label) + 2 > inside.width ? "" : " ", face->label);
    else
        draw(inside, 0, (inside.width - text_width(face->label) + 1) / 2, text, "%s", face->label);
    draw(area, 0, button->width - 1, edge, "%s", lit ? closers[ui->handset.tone] : "]");
    ui_add_spot(ui, area, "button %s", button->name);
}

void handset_draw(struct ui *ui, struct canvas canvas)
{
    struct canvas inside = draw_box(canvas, "");
    inside = canvas_part(inside, inside.height > ROWS, 0, ROWS, inside.width);
    draw(inside, DIVIDER_ROW, 1, STYLE_FRAME, "─────              ─────");
    draw_centered(inside, DIVIDER_ROW, STYLE_FAINT, "Picture mode");
    for (const struct button *button = buttons; button < buttons + COUNT_OF(buttons); button++)
        if (face_of(ui, button))
            draw_button(ui, inside, button, face_of(ui, button));
}
