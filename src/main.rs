fn main(){bdvd::tmp()}
