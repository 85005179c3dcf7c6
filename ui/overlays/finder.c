/* The / list of every setting and key of the model, and of the verbs that work on files. */
#include "command/verb.h"
#include "ui/overlays/overlay.h"

#include <string.h>

void finder_open(struct ui *ui)
{
    const struct identity *identity = &ui->context.projector->identity;
    struct picker *picker = picker_open(ui, "Find", answer_by_command);
    for (enum support wanted = SUPPORTED; wanted != UNSUPPORTED; wanted--) {
        const char *doubt = wanted == UNVERIFIED ? ", unverified" : "";
        for (const struct setting *setting = catalog_settings;
             setting < catalog_settings + catalog_setting_count; setting++)
            if (setting == setting->first && setting_presence(setting, identity) == wanted)
                picker_add(picker, setting->name,
                           phrase_of("%s%s", setting->writable ? "setting" : "reading", doubt).text,
                           phrase_of("open %s", setting->name).text, false);
        for (const struct key *key = catalog_keys; key < catalog_keys + catalog_key_count; key++)
            if (key_support(key, identity) == wanted)
                picker_add(picker, key->name, phrase_of("key%s", doubt).text,
                           phrase_of("press %s", key->name).text, false);
    }
    for (const struct verb *verb = verbs; verb < verbs + verb_count; verb++)
        if (strstr(verb->usage, "FILE"))
            picker_add(picker, verb->name, "command", phrase_of("console %s", verb->name).text,
                       false);
}
