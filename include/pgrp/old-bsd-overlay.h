/* The old BSD layer with the overlay, for builds that do without the command.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#include "old-bsd.h"
#include "overlay.h"
