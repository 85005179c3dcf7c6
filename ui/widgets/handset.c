#include "ui/widgets/handset.h"

#include "catalog/key.h"
#include "ui/terminal/keys.h"
#include "ui/widgets/label.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/row.h"

#include <ctype.h>
#include <string.h>

#define AFTERGLOW MS(700)
enum { INSIDE_WIDTH = 24 };

void handset_light(struct handset *handset, const char *command, enum light light, usec now)
{
    handset->lit = phrase_of("%s", command);
    handset->light = light;
    handset->until = now + AFTERGLOW;
}

static bool is_lit(const struct view *view, const struct handset *handset, const char *command)
{
    if (strcmp(handset->lit.text, command) != 0)
        return false;
    if (handset->light == LIGHT_PRESSED)
        return view->queue->running || view->queue->waiting;
    if (view->now >= handset->until)
        return false;
    view_repaint_at(view, handset->until);
    return true;
}

/* One button as it is drawn. */
struct cap {
    const char *label, *command;
    int key;
};

static void draw_cap(const struct view *view, const struct handset *handset, struct canvas area,
                     const struct cap *cap)
{
    static const char *const closers[] = {
        [LIGHT_PRESSED] = "]", [LIGHT_ACKED] = "✓", [LIGHT_FAILED] = "✗"};
    bool lit = is_lit(view, handset, cap->command),
         obvious = (cap->key >= K_UP && cap->key <= K_LEFT) || cap->key == K_ENTER;
    struct canvas inside = canvas_part(area, 0, 1, 1, area.width - 2);
    /* A button that no key reaches from this panel can still be clicked. */
    enum style text = lit        ? STYLE_LIT
                      : cap->key ? STYLE_PLAIN
                                 : STYLE_FAINT,
               edge = lit ? STYLE_LIT : STYLE_FRAME;
    draw(area, 0, 0, edge, "[");
    draw(inside, 0, 0, text, "%*s", inside.width, "");
    if (cap->key && !obvious)
        draw(inside, 0,
             draw(inside, 0, 0, lit ? STYLE_LIT : STYLE_KEY, "%s", key_code_cap(cap->key).text),
             text, "%s%s", text_width(cap->label) + 2 > inside.width ? "" : " ", cap->label);
    else
        draw(inside, 0, (inside.width - text_width(cap->label) + 1) / 2, text, "%s", cap->label);
    draw(area, 0, area.width - 1, edge, "%s", lit ? closers[handset->light] : "]");
}

static void draw_heading(struct canvas canvas, int row, const char *title)
{
    draw_repeated(canvas, row, 1, STYLE_FRAME, "─", INSIDE_WIDTH);
    draw_centered(canvas, row, STYLE_FAINT, phrase_of(" %s ", title).text);
}

static void draw_placing(const struct view *view, const struct handset *handset,
                         struct canvas canvas, const struct placing *placing)
{
    const struct face *face =
        placing->button ? faces_named(&handset->faces, placing->button) : NULL;
    if (!placing->button)
        draw_heading(canvas, placing->row - 1, placing->label);
    if (!face)
        return;
    const struct phrase action = phrase_of("button %s", placing->button);
    const struct canvas area =
        canvas_part(canvas, placing->row - 1, placing->column, 1, placing->width);
    int key = view_key_for(view, face->command);
    draw_cap(view, handset, area,
             &(struct cap){placing->label ? placing->label : face->label, face->command,
                           key ? key : view_key_for(view, action.text)});
    view_add_spot(view, area, "%s", action.text);
}

/* The key that reaches a direct key, by its command or by a button that does the same. */
static int key_for_command(const struct view *view, const struct handset *handset,
                           const char *command, const char *setting, const char *value)
{
    int key = view_key_for(view, command);
    for (size_t i = 0; !key && i < BUTTONS; i++) {
        const struct face *face = handset->faces.of[i];
        if (face && face->value && strcmp(face->name, setting) == 0 &&
            strcmp(face->value, value) == 0)
            key = view_key_for(view, phrase_of("button %s", buttons[i].name).text);
    }
    return key;
}

/* A key's name has no room for a colon or a sign. */
static struct phrase cap_label(const char *value)
{
    struct phrase label =
        starts_with(value, "minus-") ? phrase_of("%s", value + strlen("minus")) : label_of(value);
    char *gap = strchr(label.text, ' ');
    if (gap && isdigit((unsigned char)gap[-1]) && isdigit((unsigned char)gap[1]))
        *gap = ':';
    return label;
}

/* Lays out those of a setting's direct keys that the key map reaches, from `top`, and gives the row
 * after them. A canvas with no height only counts. */
static int draw_group(const struct view *view, const struct handset *handset, struct canvas canvas,
                      int top, const char *setting)
{
    int row = top, column = INSIDE_WIDTH + 1;
    for (const struct key *key = catalog_keys; key < catalog_keys + catalog_key_count; key++) {
        if (!row_key_is_choice(key, setting, view->identity) || ends_with(key->name, "-cycle") ||
            ends_with(key->name, "-menu") || ends_with(key->name, "-settings"))
            continue;
        const char *value = key->name + strlen(setting) + 1;
        const struct phrase label = cap_label(value), command = phrase_of("press %s", key->name);
        const struct cap cap = {label.text, command.text,
                                key_for_command(view, handset, command.text, setting, value)};
        if (!cap.key)
            continue;
        const int width =
            text_width(label.text) + text_width(key_code_cap(cap.key).text) + 3 <= INSIDE_WIDTH / 2
                ? INSIDE_WIDTH / 2
                : INSIDE_WIDTH;
        if (column + width > INSIDE_WIDTH + 1) {
            row++;
            column = 1;
        }
        if (canvas.height) {
            const struct canvas area = canvas_part(canvas, row, column, 1, width);
            draw_cap(view, handset, area, &cap);
            view_add_spot(view, area, "%s", command.text);
        }
        column += width;
    }
    if (row > top && canvas.height)
        draw_heading(canvas, top, label_on_model(setting, view->identity).text);
    return row > top ? row + 1 : top;
}

void handset_draw(const struct view *view, const struct handset *handset, struct canvas canvas)
{
    const struct handset_layout *layout = layout_of(view->identity);
    struct canvas inside = draw_box(canvas, "");
    for (size_t i = 0; i < layout->count; i++)
        draw_placing(view, handset, inside, &layout->placings[i]);
    int row = layout->placings[layout->count - 1].row + 1;
    for (const char *at = layout->more; row < inside.height && *(at += strspn(at, " "));
         at += strcspn(at, " ")) {
        const struct phrase setting = phrase_of("%.*s", (int)strcspn(at, " "), at);
        if (draw_group(view, handset, (struct canvas){0}, row, setting.text) <= inside.height)
            row = draw_group(view, handset, inside, row, setting.text);
    }
}
