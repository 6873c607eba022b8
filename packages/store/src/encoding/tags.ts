/** The first bytes of the MessagePack types that the store uses. */
export const FIXMAP = 0x80;
export const FIXARRAY = 0x90;
export const FIXSTR = 0xa0;
export const NIL = 0xc0;
export const FALSE = 0xc2;
export const TRUE = 0xc3;
export const BIN8 = 0xc4;
export const BIN16 = 0xc5;
export const BIN32 = 0xc6;
export const EXT32 = 0xc9;
export const FLOAT64 = 0xcb;
export const UINT8 = 0xcc;
export const UINT16 = 0xcd;
export const UINT32 = 0xce;
export const INT16 = 0xd1;
export const INT32 = 0xd2;
export const FIXEXT8 = 0xd7;
export const STR8 = 0xd9;
export const STR16 = 0xda;
export const STR32 = 0xdb;
export const ARRAY16 = 0xdc;
export const ARRAY32 = 0xdd;
export const MAP16 = 0xde;
export const MAP32 = 0xdf;
export const NEGATIVE_FIXINT = 0xe0;

/** A `Date`, as a float of milliseconds. */
export const EXT_DATE = 1;
/** A string with a lone surrogate, which UTF-8 cannot hold, as UTF-16LE. */
export const EXT_UTF16 = 2;

export const HASH_BYTES = 6;
