/** True in the development build. Any other build leaves out the code that it guards. */
declare const DEVELOPMENT: boolean;
