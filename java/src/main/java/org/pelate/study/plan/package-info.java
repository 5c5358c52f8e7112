/** What a simulation study consists of, and what it reports. */
package org.pelate.study.plan;
