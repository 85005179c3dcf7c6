/* Edits the 11 x 11 zones of an alignment table. Nothing is sent until it is written, once. */
#include "ui/overlays/overlay.h"
#include "ui/widgets/label.h"

struct grid_editor {
    struct overlay overlay;
    const struct setting *setting;
    struct value draft; /* its row is NULL until the table has been read */
    int row, column, axis;
};

static const struct value *held_table(const struct view *view, const struct grid_editor *editor)
{
    return &projector_reading(view->projector, editor->setting)->value;
}

static int shift_at(const struct value *table, int row, int column, int axis)
{
    return value_table_entry(table, alignment_index(row, column, axis));
}

static void draw_zones(const struct grid_editor *editor, const struct value *held,
                       struct canvas canvas)
{
    bool both = canvas.width >= 4 + 8 * ALIGNMENT_SIDE;
    int pitch = both ? 8 : 4, spread = canvas.height > 2 * ALIGNMENT_SIDE ? 2 : 1;
    for (int i = 0; i < ALIGNMENT_SIDE; i++) {
        draw(canvas, 0, 3 + i * pitch, STYLE_FAINT, "%*d", both ? 5 : 3, i + 1);
        draw(canvas, 1 + i * spread, 0, STYLE_FAINT, "%2d", i + 1);
    }
    for (int zone = 0; zone < ALIGNMENT_SIDE * ALIGNMENT_SIDE; zone++) {
        int row = zone / ALIGNMENT_SIDE, column = zone % ALIGNMENT_SIDE;
        for (int axis = both ? 0 : editor->axis; axis <= (both ? 1 : editor->axis); axis++) {
            int shift = shift_at(&editor->draft, row, column, axis);
            bool here = row == editor->row && column == editor->column && axis == editor->axis,
                 edited = shift != shift_at(held, row, column, axis);
            draw(canvas, 1 + row * spread, 3 + column * pitch + (both ? 3 * axis : 0),
                 here     ? STYLE_LIT
                 : edited ? STYLE_WARNING
                 : shift  ? STYLE_PLAIN
                          : STYLE_FAINT,
                 "%3d%s", shift, edited ? "*" : "");
        }
    }
}

static void draw_editor(struct overlay *overlay, const struct view *view,
                        const struct layout *layout)
{
    struct grid_editor *editor = (struct grid_editor *)overlay;
    struct shown table = label_value(view, editor->setting);
    if (!editor->draft.row && table.value && !*table.mark)
        editor->draft = *table.value;
    bool unwritten = editor->draft.row && !value_equal(&editor->draft, held_table(view, editor));
    struct canvas box =
        draw_box(layout->panel, phrase_of("%s%s", label_of(editor->setting->name).text,
                                          unwritten ? ": not yet written" : "")
                                    .text);
    if (!editor->draft.row) {
        draw(box, 1, 1, STYLE_FAINT, "The projector has not given the table yet.");
        return;
    }
    int column =
        draw(box, 0, 1, STYLE_TITLE, "Row %d, column %d   ", editor->row + 1, editor->column + 1);
    for (int axis = 0; axis < 2; axis++)
        column = draw(box, 0, column, axis == editor->axis ? STYLE_CHOSEN : STYLE_FAINT,
                      "%s%s %d  ", axis == editor->axis ? "▸" : " ", axis ? "Vert." : "Horiz.",
                      shift_at(&editor->draft, editor->row, editor->column, axis));
    draw_zones(editor, held_table(view, editor),
               canvas_part(box, 2, 1, box.height - 2, box.width - 1));
}

static void write_draft(const struct view *view, const struct grid_editor *editor,
                        struct ui_requests *requests)
{
    const struct value *draft = &editor->draft, *held = held_table(view, editor);
    struct text zones = {0};
    for (int row = 0; row < ALIGNMENT_SIDE; row++)
        for (int column = 0; column < ALIGNMENT_SIDE; column++)
            if (shift_at(draft, row, column, 0) != shift_at(held, row, column, 0) ||
                shift_at(draft, row, column, 1) != shift_at(held, row, column, 1))
                text_printf(&zones, " %d %d %d %d", row + 1, column + 1,
                            shift_at(draft, row, column, 0), shift_at(draft, row, column, 1));
    if (zones.length)
        request_add(requests, REQUEST_KEYED, "align %s%s",
                    ends_with(editor->setting->name, "red") ? "red" : "blue", zones.data);
    else
        request_add(requests, REQUEST_TELL, "nothing has been edited");
    text_free(&zones);
}

static void editor_key(struct overlay *overlay, const struct view *view, const struct keypress *key,
                       struct ui_requests *requests)
{
    struct grid_editor *editor = (struct grid_editor *)overlay;
    int code = key->code, by = (code == '+' || code == '=') - (code == '-');
    editor->row = clamp(editor->row + (code == K_DOWN) - (code == K_UP), 0, ALIGNMENT_SIDE - 1);
    editor->column =
        clamp(editor->column + (code == K_RIGHT) - (code == K_LEFT), 0, ALIGNMENT_SIDE - 1);
    editor->axis ^= code == K_TAB || code == ' ';
    if (editor->draft.row && by) {
        size_t index = alignment_index(editor->row, editor->column, editor->axis);
        int shift = value_table_entry(&editor->draft, index) + by * (view->coarse ? 5 : 1);
        value_set_table_entry(&editor->draft, index,
                              clamp(shift, -ALIGNMENT_LIMIT, ALIGNMENT_LIMIT));
    } else if (editor->draft.row && code == 'w') {
        write_draft(view, editor, requests);
    } else {
        editor_common_key(
            view, code, editor->draft.row && !value_equal(&editor->draft, held_table(view, editor)),
            requests);
    }
}

struct overlay *grid_editor_new(const struct setting *table)
{
    static const struct overlay kind = {draw_editor, editor_key, NULL,
                                        .hints = "\"←↑↓→\"=zone;\"+-\"=shift;\"Tab\"=direction;"
                                                 "\"f\"=fine/coarse;\"w\"=write;\"Esc\"=leave"};
    struct grid_editor *editor = overlay_new(&kind, sizeof *editor);
    editor->setting = table;
    editor->row = editor->column = ALIGNMENT_SIDE / 2;
    return &editor->overlay;
}
