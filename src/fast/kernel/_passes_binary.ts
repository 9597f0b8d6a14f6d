// Generated from kernel/batches.ts by `deno task kernel`. Do not edit.

/** The WebAssembly module, as `compileModule` reads it. */
export const PASSES_BINARY: string = "\
(aUb3b-)((()8*aT)b?)b?aT.b?b?b?b?b?b?)b?*7)+aYb.b6.b-aYb-b/b2b9*(W+,+(()/X,0aWb/b0b9aHaYb8b4(*1a\
Wb(aYaWb+aIb4aZa,()4b(b/b,aXb3a7b/b.b4b2b/b,((.b-aYb-b/b2b9*(2c7/+c=)*)b;+b?+a4H(H+a>,a4dU4(((((\
(((((((((((I)a5(I*+a4H*a5Ha<,a4H)H*H+b*J,dU(,b@c,2J)dU4dGdGdGdGdGdGdGdGdGdGdGdGdGdGdGdGdUKH,dU(,\
bAc,2dU4cGcGcGcGcGcGcGcGcGcGcGcGcGcGcGcGdUKdUaBH)dU4((((((((((((((((dUKdUaDdUaDI)H*a58b*I*4)33H)\
dUaG,a4a5)73H+a5Hb*I+4)33a5(3cM+**b?,b;+a4H(H)a>,a4H+dUaXa9,a4+a4H)a5a4b+J*H(a<,a4H)dU(,b@c,2H)d\
U(,bPc,2dUaDH)dU(,c,c,2H)dU(,c<c,2dUaDdUaDdUaXa9,a4H*I)4*3333H-dU4********b@b@b@b@I)=a=H+H)dU(,b\
@c,2J,dU4()*+,-./01234567H(H)b+J*dU7dUMdUaBH,H*a58a<CJ,dU5789:;<=>?@ABCDEFJ-a5,dUbM)dU4777777777\
7777777dUaBdU6dU4d?c/bCbCbKcWcWcWcWcWcWcWcWd3cWcWH-dU47777777777777777dUaBdU6dUaBdU4))))))))d>c:\
cFcF))))H,a5,dUbM)dU47777777777777777dUaBdU6dUaBH+H,dU56789:;<=>?@ABCDEdU4aTaTaTaTaTaTaTaTaTaTaT\
aTaTaTaTaTdUb3H+H,dU556789:;<=>?@ABCDdU4b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0dUb3dUaDdU4b@b@b@b@b@b@b\
@b@b@b@b@b@b@b@b@b@dUaBdUaEdUaDI-H.H,J+dUaDI.H)a58b*I)4)33a5*H.dUaXa5(a;H-dUaGC3c>**/b?*b;+a4H*H\
1a>,a4H(a54b,J.P*b@d:?H+b+I/H.P*bDd:?H+b+H/b+I3H.P*bHd:?a5*b1,a4H/H3b*I.H-dU7I5+a4H.H/a>,a4H0H/d\
U(,b@c,2J6dU3,b@d:6H6H5dUKdUaXa5)a58H.H/b+J2H2a58a>CJ2b4b2b(J3H2a<I2H0H2H3b*b*I0H/H3H2a5)b4b*b*I\
/4)33-H0H/dU(,b@c,2dU3,b@d:6H0H/dU(,bPc,2dU3,bPd:6a5HI.+a4H.H3a<,a4H.H0b*J2H.H/b*J4dU(,b@c,2dU3,\
b@d:6H2H4dU(,bPc,2dU3,bPd:6H.a5Hb*I.4)33H0H3b*I03H1a5*b4H,H0b*a**bPd@bU)H1a5)b*I1H(H)b*I(4)33H03";
