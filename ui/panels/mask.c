/* Mask: the frame with its four edges, and the rest of the picture's geometry. */
#include "catalog/setting.h"
#include "ui/panels/panel.h"
#include "ui/widgets/label.h"

#include <string.h>

struct edge {
    const char *name;
    int depth; /* in cells */
    bool chosen;
    struct phrase text;
};

static struct edge edge_of(const struct view *view, const char *name, const struct row *chosen,
                           int room)
{
    const struct setting *setting = setting_named(name);
    struct edge edge = {
        name, 0, strcmp(chosen->name, name) == 0 || strcmp(chosen->twin, name) == 0, {""}};
    int number;
    if (!projector_can_read(view->projector, setting))
        return edge;
    struct shown shown = label_value(view, setting);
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
static void draw_frame(const struct view *view, const struct row *row, struct canvas canvas)
{
    const struct row chosen = row ? *row : (struct row){0};
    canvas.height = LESSER(canvas.height, canvas.width / 3);
    int width = LESSER(canvas.width, canvas.height * 5);
    canvas = canvas_part(canvas, 0, (canvas.width - width) / 2, canvas.height, width);
    struct canvas inside = draw_outline(canvas, STYLE_FRAME);
    struct edge left = edge_of(view, "mask-left", &chosen, inside.width / 5),
                right = edge_of(view, "mask-right", &chosen, inside.width / 5);
    struct edge top = edge_of(view, "mask-top", &chosen, inside.height / 3),
                bottom = edge_of(view, "mask-bottom", &chosen, inside.height / 3);
    for (int line = top.depth; line < inside.height - bottom.depth; line++)
        draw_repeated(inside, line, left.depth, STYLE_FAINT, "░",
                      inside.width - left.depth - right.depth);

    int middle = canvas.height / 2;
    for (int line = 1; line < canvas.height - 1; line++) {
        draw(canvas, line, 0, left.chosen ? STYLE_CHOSEN : STYLE_FRAME, left.chosen ? "█" : "│");
        draw(canvas, line, canvas.width - 1, right.chosen ? STYLE_CHOSEN : STYLE_FRAME,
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

static void draw_mask(const struct panel_call *call, struct canvas canvas)
{
    const struct view *view = call->view;
    struct canvas rows, drawing;
    rows_split(canvas, 7, &rows, &drawing);
    rows_draw(view, call->rows, rows);
    draw_frame(view, rows_chosen(call->rows), drawing);
}

const struct panel mask_panel = {
    .name = "mask",
    .hints = HINTS_ROWS,
    .names = "mask mask-left mask-right mask-top mask-bottom mask-left+mask-right "
             "mask-top+mask-bottom | "
             "#Geometry anamorphic vertical-stretch aspect position-h position-v keystone-h "
             "keystone-v installation-style | "
             "#Convergence panel-alignment pixel-pattern pixel-h-red pixel-v-red pixel-h-green "
             "pixel-v-green "
             "pixel-h-blue pixel-v-blue "
             "alignment-red alignment-blue",
    .draw = draw_mask,
};
