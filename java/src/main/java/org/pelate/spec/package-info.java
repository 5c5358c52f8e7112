/** What a caller says: the data, the options, and the jobs that come of them. */
package org.pelate.spec;
