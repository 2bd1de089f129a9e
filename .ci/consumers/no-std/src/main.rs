//! Brings its own panic handler, so it fails to build if anything links `std`.
#![no_std]
#![no_main]

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_char, c_int};

tag_macros::tag_grammar! {
    lig Pairs { start S; S -> 'a' | S S; }

    tag Agreement {
        start S;
        tree clause: S { NP! [num=?n] V+ [num=?n] };
        tree name: NP [] [num=?n] { N+ [num=?n] };
        word "sleeps": clause [num=sg];
        word "she": name [num=sg];
        word "they": name [num=pl];
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    assert!(Pairs::parse("aaaaa").is_ok_and(|forest| forest.count() == 14));
    assert!(Agreement::recognize("she sleeps").is_ok());
    assert!(Agreement::recognize("they sleeps").is_err_and(|error| error.clash().is_some()));
    unsafe { puts(c"parsed".as_ptr()) };
    0
}

#[link(name = "c")]
unsafe extern "C" {
    safe fn aligned_alloc(alignment: usize, size: usize) -> *mut u8;
    safe fn abort() -> !;
    fn free(pointer: *mut u8);
    fn puts(text: *const c_char) -> c_int;
}

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

struct Malloc;

unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        aligned_alloc(layout.align(), layout.pad_to_align().size())
    }

    unsafe fn dealloc(&self, pointer: *mut u8, _: Layout) {
        unsafe { free(pointer) }
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// The host's prebuilt `alloc` names these two, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}
