/* Mask: the frame with its four edges, and the rest of the picture's geometry. */
#include "ui/label.h"
#include "ui/panels/panel.h"

#include <string.h>

struct edge {
    const char *name;
    int depth; /* in cells */
    bool chosen;
    struct phrase text;
};

static struct edge edge_of(struct ui *ui, const char *name, const struct row *chosen, int room)
{
    const struct setting *setting = setting_named(name);
    struct edge edge = {
        name, 0, strcmp(chosen->name, name) == 0 || strcmp(chosen->twin, name) == 0, {""}};
    int number;
    if (!projector_can_read(ui->context.projector, setting))
        return edge;
    struct shown shown = label_value(ui, setting);
    edge.text = phrase_of(" %s%s ", shown.text.text, shown.mark);
    if (shown.value && value_number(shown.value, &number) && number > 0)
        edge.depth = 1 + (LESSER(number, setting->high) - 1) * room / setting->high;
    return edge;
}

static enum style style_of(const struct edge *edge)
{
    return edge->chosen ? STYLE_CHOSEN : STYLE_FAINT;
}

/* The edges are drawn deeper than they are, so that a small one shows. */
static void draw_frame(struct ui *ui, struct canvas canvas)
{
    struct row chosen = {0};
    panel_row(ui, &chosen);
    int width = LESSER(canvas.width, canvas.height * 5);
    canvas = canvas_part(canvas, 0, (canvas.width - width) / 2, canvas.height, width);
    struct canvas inside = draw_outline(canvas, STYLE_FRAME);
    struct edge left = edge_of(ui, "mask-left", &chosen, inside.width / 5),
                right = edge_of(ui, "mask-right", &chosen, inside.width / 5);
    struct edge top = edge_of(ui, "mask-top", &chosen, inside.height / 3),
                bottom = edge_of(ui, "mask-bottom", &chosen, inside.height / 3);
    for (int row = top.depth; row < inside.height - bottom.depth; row++)
        draw_repeated(inside, row, left.depth, STYLE_FAINT, "░",
                      inside.width - left.depth - right.depth);

    int middle = canvas.height / 2;
    for (int row = 1; row < canvas.height - 1; row++) {
        draw(canvas, row, 0, left.chosen ? STYLE_CHOSEN : STYLE_FRAME, left.chosen ? "█" : "│");
        draw(canvas, row, canvas.width - 1, right.chosen ? STYLE_CHOSEN : STYLE_FRAME,
             right.chosen ? "█" : "│");
    }
    draw_repeated(canvas, 0, 1, STYLE_CHOSEN, "█", top.chosen ? inside.width : 0);
    draw_repeated(canvas, canvas.height - 1, 1, STYLE_CHOSEN, "█",
                  bottom.chosen ? inside.width : 0);
    draw_centered(canvas, 0, style_of(&top), top.text.text);
    draw_centered(canvas, canvas.height - 1, style_of(&bottom), bottom.text.text);
    draw(canvas, middle, 1, style_of(&left), "%s", left.text.text);
    draw(canvas, middle, canvas.width - 1 - text_width(right.text.text), style_of(&right), "%s",
         right.text.text);
}

static void draw_mask(struct ui *ui, struct canvas canvas)
{
    struct canvas rows, drawing;
    panel_split(canvas, 7, &rows, &drawing);
    panel_draw_rows(ui, rows);
    draw_frame(ui, drawing);
}

const struct panel mask_panel = {
    .name = "mask",
    .hints = HINTS_ROWS,
    .names = "mask mask-left mask-right mask-top mask-bottom mask-left+mask-right "
             "mask-top+mask-bottom | "
             "#Geometry anamorphic vertical-stretch aspect position-h position-v keystone-h "
             "keystone-v installation-style | "
             "#Convergence panel-alignment pixel-h-red pixel-v-red pixel-h-green pixel-v-green "
             "pixel-h-blue pixel-v-blue "
             "alignment-red alignment-blue",
    .draw = draw_mask,
};
