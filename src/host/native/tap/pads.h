/* The hooks in a pad. */
#ifndef VF_PADS_H
#define VF_PADS_H

#include "abi.h"

/* From any thread. Asking twice is the same as asking once. */
void vf_watch_refusals(uint32_t receiver, VfGstPad *pad);

#endif
