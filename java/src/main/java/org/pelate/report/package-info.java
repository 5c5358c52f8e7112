/** The parts of a result, as immutable records. Later releases may add components, so do not deconstruct them. */
package org.pelate.report;
