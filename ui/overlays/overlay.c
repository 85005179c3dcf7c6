#include "ui/overlays/overlay.h"

#include "ui/dispatch.h"

#include <stdlib.h>
#include <string.h>

void *overlay_open(struct ui *ui, const struct overlay *kind, size_t size)
{
    struct overlay *overlay = allocate(size);
    *overlay = *kind;
    overlay->below = ui->overlay;
    return ui->overlay = overlay;
}

void overlay_close(struct ui *ui)
{
    struct overlay *overlay = ui->overlay;
    ui->overlay = overlay->below;
    if (overlay->release)
        overlay->release(overlay);
    free(overlay);
}

bool overlay_edit(struct phrase *text, const struct keypress *key)
{
    size_t length = strlen(text->text);
    if (key->code == CONTROL('U')) {
        length = 0;
    } else if (key->code == K_BACKSPACE) {
        while (length && (text->text[--length] & 0xC0) == 0x80)
            continue;
    } else if (!key_code_is_text(key->code)) {
        return false;
    } else if (length + 1 < sizeof text->text) {
        text->text[length++] = (char)key->code;
    }
    text->text[length] = '\0';
    return true;
}

static void discard(struct ui *ui, const char *data, const char *answer)
{
    (void)data, (void)answer;
    overlay_close(ui);
}

void editor_common_key(struct ui *ui, int code, bool unwritten)
{
    if (code == 'f' || code == 'b')
        dispatch(ui, code == 'f' ? "coarse" : "blank");
    else if (code == K_ESCAPE && ui->queue.running)
        dispatch(ui, "cancel");
    else if ((code == K_ESCAPE || code == 'q') && unwritten)
        question_open(ui, "Leave without writing these edits?", discard, "");
    else if (code == K_ESCAPE || code == 'q')
        overlay_close(ui);
}

void overlay_put_caret(struct ui *ui, struct canvas canvas, int row, int column)
{
    ui->caret_row = canvas.top + row;
    ui->caret_column = canvas.left + LESSER(column, canvas.width - 1);
}

void answer_by_command(struct ui *ui, const char *data, const char *answer)
{
    if (answer)
        dispatch_with(ui, data, answer);
    else
        dispatch_typed(ui, data);
}
