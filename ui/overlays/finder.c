/* The / list of every setting and key of the model, and of the verbs that work on files. */
#include "catalog/key.h"
#include "catalog/setting.h"
#include "command/verb.h"
#include "ui/overlays/overlay.h"

#include <string.h>

struct overlay *finder_new(const struct identity *identity)
{
    struct menu menu = {0};
    for (enum support wanted = SUPPORTED; wanted != UNSUPPORTED; wanted--) {
        const char *doubt = wanted == UNVERIFIED ? ", unverified" : "";
        for (const struct setting *setting = catalog_settings;
             setting < catalog_settings + catalog_setting_count; setting++)
            if (setting == setting->first && setting_presence(setting, identity) == wanted &&
                setting_is_offered(setting, identity))
                menu_add(&menu, setting->name,
                         phrase_of("%s%s", setting->writable ? "setting" : "reading", doubt).text,
                         phrase_of("open %s", setting->name).text, false);
        for (const struct key *key = catalog_keys; key < catalog_keys + catalog_key_count; key++)
            if (key_support(key, identity) == wanted && key_is_offered(key, identity))
                menu_add(&menu, key->name, phrase_of("key%s", doubt).text,
                         phrase_of("press %s", key->name).text, false);
    }
    for (const struct verb *verb = verbs; verb < verbs + verb_count; verb++)
        if (strstr(verb->usage, "FILE"))
            menu_add(&menu, verb->name, "command", phrase_of("console %s", verb->name).text, false);
    return picker_new("Find", &menu, REQUEST_TYPED);
}
