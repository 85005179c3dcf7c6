/* How one user's dilas keep out of each other's way: locks on files in a private folder, which end
 * with their process. With no such folder, or no locks, every claim is granted. */
#ifndef DILA_LINK_CLAIM_H
#define DILA_LINK_CLAIM_H

#include "base/text.h"

/* Zeroed, nothing is claimed. */
struct claim {
    struct phrase path;
    int fd;
};

struct holder {
    struct phrase job;
    long process;
};

/* A file for `key` in the folder, which is the same for a login, cron and sudo. Empty unless the
 * folder is this user's alone. */
struct phrase claim_path(const char *kind, const char *key);

/* Never waits. False, saying who is in the way, if this or a standing claim is `exclusive`. `job`
 * may be NULL for a claim that is soon over. */
bool claim_take(struct claim *claim, const char *key, bool exclusive, const char *job,
                struct holder *other);
void claim_release(struct claim *claim);
/* Whether somebody has an exclusive claim. */
bool claim_is_held(const char *key, struct holder *other);

#endif
