#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

void *overlay_new(const struct overlay *kind, size_t size)
{
    struct overlay *overlay = allocate(size);
    *overlay = *kind;
    return overlay;
}

void overlay_free(struct overlay *overlay)
{
    if (overlay->release)
        overlay->release(overlay);
    free(overlay);
}

void overlay_request_close(struct ui_requests *requests)
{
    request_add(requests, REQUEST_CLOSE, "%s", "");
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

void editor_common_key(const struct view *view, int code, bool unwritten,
                       struct ui_requests *requests)
{
    if (code == 'f' || code == 'b')
        request_add(requests, REQUEST_KEYED, code == 'f' ? "coarse" : "blank");
    else if (code == K_ESCAPE && view->queue->running)
        request_add(requests, REQUEST_KEYED, "cancel");
    else if ((code == K_ESCAPE || code == 'q') && unwritten)
        request_question(requests, "Leave without writing these edits?", REQUEST_CLOSE, "");
    else if (code == K_ESCAPE || code == 'q')
        overlay_request_close(requests);
}
