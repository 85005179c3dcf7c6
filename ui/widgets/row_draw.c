/* How a row looks. */
#include "ui/widgets/label.h"
#include "ui/widgets/row.h"

#include <string.h>

enum { NUMBER_WIDTH = 6, CELL_LABEL = 12, CELL_WIDTH = 9 };

static void draw_gauge(struct canvas canvas, int column, const struct setting *setting,
                       const struct shown *shown, bool chosen)
{
    int low, high, number = 0;
    int width = (LESSER(canvas.width - column - NUMBER_WIDTH - 1, 61) - 1) | 1;
    value_range(setting, &low, &high);
    bool known = shown->value && value_number(shown->value, &number);
    int zero = -low * (width - 1) / (high - low);
    int at = ((clamp(number, low, high) - low) * (width - 1) + (high - low) / 2) / (high - low);
    if (at == zero) /* even the least step shows */
        at = clamp(at + (number > 0) - (number < 0), 0, width - 1);
    enum style bar = *shown->mark ? shown->style : chosen ? STYLE_CHOSEN : STYLE_KEY;
    for (int i = 0; i < width; i++) {
        bool filled = known && i != zero && i >= LESSER(at, zero) && i <= GREATER(at, zero);
        draw(canvas, 0, column + i, filled ? bar : STYLE_FRAME,
             filled      ? "█"
             : i == zero ? "┼"
                         : "─");
    }
    draw(canvas, 0, column + width, shown->style, "%*s%s", NUMBER_WIDTH, shown->text.text,
         shown->mark);
}

static void draw_choice(struct canvas canvas, int column, enum style style, const char *text,
                        bool with_arrows)
{
    int end = draw(canvas, 0, column, style, "%s", text);
    if (with_arrows) {
        draw(canvas, 0, column - 2, STYLE_KEY, "◂");
        draw(canvas, 0, end + 1, STYLE_KEY, "▸");
    }
}

static void draw_value(const struct view *view, struct canvas canvas, int column,
                       const struct row *row, bool chosen)
{
    const struct setting *setting = row->setting;
    int low, high;
    if (setting->type == TYPE_TABLE) {
        draw(canvas, 0, column, STYLE_FAINT, "edit…");
        return;
    }
    struct shown shown = label_value(view, setting);
    const struct phrase silence = shown.value ? (struct phrase){""} : label_silence(view, setting);
    if (*silence.text) {
        draw(canvas, 0, column, STYLE_FAINT, "%s", silence.text);
    } else if (*row->twin) {
        struct shown twin = label_value(view, setting_named(row->twin));
        draw(canvas, 0, column, shown.style, "%s%s and %s%s", shown.text.text, shown.mark,
             twin.text.text, twin.mark);
    } else if (setting->writable && value_range(setting, &low, &high)) {
        draw_gauge(canvas, column, setting, &shown, chosen);
    } else {
        draw_choice(canvas, column, chosen && !*shown.mark ? STYLE_CHOSEN : shown.style,
                    phrase_of("%s%s", shown.text.text, shown.mark).text,
                    chosen && setting->writable && setting->type != TYPE_NAME);
    }
}

static void draw_cell(const struct view *view, struct canvas canvas, const struct row *row,
                      bool chosen)
{
    struct shown shown = label_value(view, row->setting);
    struct canvas cell =
        canvas_part(canvas, 0, CELL_LABEL + (row->cell - 1) * CELL_WIDTH, 1, CELL_WIDTH);
    draw(canvas, 0, 2, STYLE_PLAIN, "%s", row->label);
    draw(cell, 0, 1, chosen ? STYLE_LIT : shown.style, "%s%5s%s", chosen ? "▸" : " ",
         shown.text.text, *shown.mark ? shown.mark : " ");
    view_add_spot(view, cell, "select %s", row->name);
}

/* The projector does not tell the value, so all that is known is how far we have moved it. */
static struct phrase jog_detail(const struct view *view, const struct row *row)
{
    const struct key *plus = key_for(view->identity, row->name, "plus"),
                     *minus = key_for(view->identity, row->name, "minus");
    const int up = plus ? view->projector->presses[plus - catalog_keys] : 0,
              down = minus ? view->projector->presses[minus - catalog_keys] : 0;
    return up || down ? phrase_of("%+d so far", up - down) : phrase_of("%s", row->detail);
}

void row_draw(const struct view *view, struct canvas canvas, const struct row *row, bool chosen)
{
    int column = canvas.width >= 70 ? 32 : 22;
    if (row->kind == ROW_HEADING) {
        int end = draw(canvas, 0, 0, STYLE_FAINT, "%s ", row->label);
        draw_repeated(canvas, 0, end, STYLE_FRAME, "─", *row->detail ? 0 : canvas.width - end);
        draw(canvas, 0, CELL_LABEL, STYLE_FAINT, "%s", row->detail);
    } else if (row->cell) {
        draw_cell(view, canvas, row, chosen);
    } else if (row->kind != ROW_GAP) {
        int end = draw(canvas, 0, 0, chosen ? STYLE_CHOSEN : STYLE_PLAIN, "%s %s",
                       chosen ? "▸" : " ", row->label);
        column = GREATER(column, end + (chosen ? 2 : 1));
        view_add_spot(view, canvas, "select %s", row_id(row).text);
        if (row->kind == ROW_SETTING)
            draw_value(view, canvas, column, row, chosen);
        else if (row->kind == ROW_COMMAND)
            draw(canvas, 0, column, STYLE_PLAIN, "%s", row->detail);
        else if (row->kind == ROW_OWN)
            draw_choice(canvas, column, chosen ? STYLE_CHOSEN : STYLE_PLAIN, row->detail,
                        chosen && !ends_with(row->detail, "…"));
        else if (row->kind == ROW_KEYS)
            draw(canvas, 0, column, STYLE_FAINT, "choose…   by handset key");
        else
            draw(canvas, 0, draw(canvas, 0, column, chosen ? STYLE_KEY : STYLE_PLAIN, "[-] [+]"),
                 STYLE_FAINT, "   %s", jog_detail(view, row).text);
    }
}
