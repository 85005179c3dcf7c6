#include "ui/widgets/rows.h"

#include "ui/widgets/label.h"

#include <stdlib.h>
#include <string.h>

static void drop_last(struct rows *rows, enum row_kind kind)
{
    if (rows->count && rows->items[rows->count - 1].kind == kind)
        rows->count--;
}

void rows_add(struct rows *rows, const struct row *row)
{
    if (!row_is_selectable(row))
        drop_last(rows, ROW_HEADING);
    if (row->kind == ROW_GAP)
        drop_last(rows, ROW_GAP);
    if (rows->count < ROWS_MAX && (rows->count || row->kind != ROW_GAP))
        rows->items[rows->count++] = *row;
}

void rows_add_names(const struct view *view, struct rows *rows, const char *names)
{
    for (const char *at = names; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
        struct phrase name = phrase_of("%.*s", (int)strcspn(at, " "), at);
        struct row row = {.kind = *at == '#' ? ROW_HEADING : ROW_GAP};
        char *twin = strchr(name.text, '+');
        if (twin)
            *twin++ = '\0';
        if (*at == '#')
            snprintf(row.label, sizeof row.label, "%.31s", label_of(name.text + 1).text);
        else if (*at != '|' && !row_resolve(view, name.text, &row))
            continue;
        if (twin) {
            snprintf(row.twin, sizeof row.twin, "%s", twin);
            snprintf(row.label, sizeof row.label, "%.12s + %.12s", label_of(name.text).text,
                     strrchr(twin, '-') + 1);
        }
        rows_add(rows, &row);
    }
}

void rows_finish(struct rows *rows)
{
    drop_last(rows, ROW_HEADING);
    drop_last(rows, ROW_GAP);
}

const struct row *rows_chosen(const struct rows *rows)
{
    const struct row *chosen = NULL;
    for (const struct row *row = rows->items; row < rows->items + rows->count; row++)
        if (row_is_selectable(row) && (!chosen || strcmp(row_id(row).text, rows->cursor->row) == 0))
            chosen = row;
    return chosen;
}

static void put_cursor(struct cursor *cursor, const struct row *row)
{
    snprintf(cursor->row, sizeof cursor->row, "%.47s", row_id(row).text);
}

const struct row *rows_take(const struct rows *rows)
{
    const struct row *chosen = rows_chosen(rows);
    if (chosen)
        put_cursor(rows->cursor, chosen);
    return chosen;
}

void rows_move(const struct rows *rows, enum motion motion)
{
    static const int distances[] = {-1, 1, -4, 4, -ROWS_MAX, ROWS_MAX};
    const struct row *chosen = rows_chosen(rows);
    int left = abs(distances[motion]), way = distances[motion] / left;
    for (int i = chosen ? (int)(chosen - rows->items) + way : -1;
         left && i >= 0 && i < (int)rows->count; i += way) {
        if (row_is_selectable(&rows->items[i])) {
            put_cursor(rows->cursor, &rows->items[i]);
            left--;
        }
    }
}

void rows_draw(const struct view *view, const struct rows *rows, struct canvas canvas)
{
    const struct row *chosen = rows_chosen(rows);
    int lines[ROWS_MAX] = {0}, total = 0, *scroll = &rows->cursor->scroll;
    for (size_t i = 0; i < rows->count; i++)
        lines[i] = (total += rows->items[i].cell <= 1) - 1;
    if (total < canvas.height)
        canvas = canvas_part(canvas, 1, 0, canvas.height, canvas.width);
    if (!chosen) {
        draw(canvas, 0, 3, STYLE_FAINT,
             view->identity->acquaintance == MODEL_ANY ? "The model is not known yet."
                                                       : "This model has none of these.");
        return;
    }
    int line = lines[chosen - rows->items];
    *scroll = clamp(clamp(*scroll, line - canvas.height + 2, line - 1), 0, total - canvas.height);
    for (size_t i = 0; i < rows->count; i++)
        if (lines[i] >= *scroll && lines[i] < *scroll + canvas.height)
            row_draw(view, canvas_part(canvas, lines[i] - *scroll, 1, 1, canvas.width - 2),
                     &rows->items[i], &rows->items[i] == chosen);
    if (*scroll > 0)
        draw(canvas, 0, canvas.width - 1, STYLE_KEY, "↑");
    if (*scroll + canvas.height < total)
        draw(canvas, canvas.height - 1, canvas.width - 1, STYLE_KEY, "↓");
}

void rows_split(struct canvas canvas, int height, struct canvas *list, struct canvas *drawing)
{
    enum { LIST_WIDTH = 52, WIDE = 100 };
    if (canvas.width >= WIDE) {
        *list = canvas_part(canvas, 0, 0, canvas.height, LIST_WIDTH);
        *drawing = canvas_part(canvas, 1, LIST_WIDTH + 1, canvas.height - 2,
                               canvas.width - LIST_WIDTH - 2);
        return;
    }
    height = GREATER(height, canvas.height / 2);
    *drawing = canvas_part(canvas, 0, 1, height, canvas.width - 2);
    *list = canvas_part(canvas, height, 0, canvas.height, canvas.width);
}
