/* The ? page: the keys in force. */
#include "command/verb.h"
#include "ui/overlays/overlay.h"
#include "ui/widgets/label.h"

#include <string.h>

static const char *explanation(const struct faces *faces, const char *command)
{
    struct phrase word = phrase_of("%.*s", (int)strcspn(command, " ;"), command);
    const struct action *action = action_find(word.text);
    const struct verb *verb = verb_find(word.text, NULL);
    if (starts_with(command, "button ")) {
        const struct face *face = faces_named(faces, command + strlen("button "));
        return face ? face->command : "(not on this model)";
    }
    return action ? action->help : verb && strcmp(command, verb->name) == 0 ? verb->help : "";
}

/* Keys that do the same share a line, which the first of them brings. */
static void add_binding(const struct view *view, const struct faces *faces,
                        const struct binding *binding, struct text *out)
{
    const struct keymap *keymap = view->keymap;
    struct phrase keys = {""};
    for (const struct binding *other = keymap->bindings; other < keymap->bindings + keymap->count;
         other++) {
        if (other->scope != binding->scope || strcmp(other->command, binding->command) != 0 ||
            keymap_find(keymap, view->scope, other->code) != other)
            continue;
        if (other < binding)
            return;
        keys = phrase_of("%s%s ", keys.text, key_code_name(other->code).text);
    }
    if (*keys.text)
        text_printf(out, "  %-13s %-19s %s\n", keys.text, binding->command,
                    explanation(faces, binding->command));
}

struct overlay *help_new(const struct view *view, const struct faces *faces)
{
    const struct keymap *keymap = view->keymap;
    const char *panel = view->scope;
    const struct phrase titles[] = {
        phrase_of("On the %s panel", label_of(panel).text), {"Everywhere"}, {"The handset"}};
    struct text text = {0};
    text_printf(&text, LABEL_LEGEND "\n");
    for (size_t part = 0; part < COUNT_OF(titles); part++) {
        struct text lines = {0};
        for (const struct binding *binding = keymap->bindings;
             binding < keymap->bindings + keymap->count; binding++) {
            size_t belongs = strcmp(binding->scope, "global") != 0      ? 0
                             : starts_with(binding->command, "button ") ? 2
                                                                        : 1;
            if (belongs == part && keymap_find(keymap, panel, binding->code) == binding)
                add_binding(view, faces, binding, &lines);
        }
        if (lines.length)
            text_printf(&text, "\n%s\n%s", titles[part].text, lines.data);
        text_free(&lines);
    }
    struct overlay *pager = pager_new("Keys", text.data);
    text_free(&text);
    return pager;
}
