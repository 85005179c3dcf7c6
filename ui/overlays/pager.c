/* Text that is longer than the message line. */
#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

struct pager {
    struct overlay overlay;
    struct phrase title;
    char *text;
    int scroll, page;
};

/* Gives the rows that the text takes. */
static int draw_text(struct canvas canvas, int row, const char *text)
{
    int first = row;
    for (const char *at = text; *at; at += *at == '\n') {
        int length = (int)strcspn(at, "\n");
        char *line = strndup(at, (size_t)length);
        int rows = line ? draw_wrapped(canvas, row, STYLE_PLAIN, line) : 1;
        row += GREATER(rows, 1);
        free(line);
        at += length;
    }
    return row - first;
}

static void draw_pager(struct overlay *overlay, const struct view *view,
                       const struct layout *layout)
{
    struct pager *pager = (struct pager *)overlay;
    struct canvas box = draw_box(layout->body, pager->title.text),
                  inside = canvas_part(box, 0, 1, box.height, box.width - 2);
    (void)view;
    int rows = draw_text(canvas_part(inside, 0, 0, 0, inside.width), 0, pager->text);
    pager->page = inside.height;
    pager->scroll = clamp(pager->scroll, 0, rows - inside.height);
    draw_text(inside, -pager->scroll, pager->text);
    if (pager->scroll + inside.height < rows)
        draw(layout->body, layout->body.height - 1, layout->body.width - 10, STYLE_KEY, " ↓ more ");
}

static void pager_key(struct overlay *overlay, const struct view *view, const struct keypress *key,
                      struct ui_requests *requests)
{
    struct pager *pager = (struct pager *)overlay;
    int code = key->code;
    (void)view;
    if (code == K_UP || code == K_WHEEL_UP || code == 'k' || code == K_PAGE_UP || code == K_HOME)
        pager->scroll =
            code == K_HOME ? 0 : GREATER(pager->scroll - (code == K_PAGE_UP ? pager->page : 1), 0);
    else if (code == K_DOWN || code == K_WHEEL_DOWN || code == 'j' || code == K_PAGE_DOWN ||
             code == ' ' || code == K_END)
        pager->scroll =
            code == K_END ? INT16_MAX
                          : pager->scroll + (code == K_PAGE_DOWN || code == ' ' ? pager->page : 1);
    else if (code == K_ESCAPE || code == K_ENTER || code == 'q' || code == '?' || code == ':')
        overlay_request_close(requests);
    if (code == ':' && !overlay->below)
        request_add(requests, REQUEST_KEYED, "console");
}

static void release(struct overlay *overlay)
{
    free(((struct pager *)overlay)->text);
}

struct overlay *pager_new(const char *title, const char *text)
{
    static const struct overlay kind = {draw_pager, pager_key, release,
                                        .hints = "\"↑↓\"=scroll;\"Space\"=next page;\"Esc\"=close"};
    struct pager *pager = overlay_new(&kind, sizeof *pager);
    pager->title = phrase_of("%s", title);
    pager->text = duplicate(text);
    return &pager->overlay;
}
