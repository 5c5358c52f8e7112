/** The one exception that the library throws, and the limits that it enforces. */
package org.pelate.error;
